"""Issue the document of a numbered invoice."""

from collections.abc import Mapping
from typing import Any

from django.utils import translation

from portal.documents import issuing
from portal.documents.models import Document
from portal.ledger.arrangements import Arrangement
from portal.ledger.models import Invoice
from portal.ledger.papers import electronic, payment
from portal.ledger.papers.electronic import Supplied
from portal.ledger.totals import Total, Totals
from portal.rules.messages import Message


def issue(
    invoice: Invoice,
    *,
    title: Message,
    template: str,
    content: Mapping[str, object],
    supplied: Supplied,
    arrangement: Arrangement | None,
    preceding: Invoice | None = None,
) -> Document:
    """Issue an invoice's document, with an e-invoice unless the customer is a consumer.

    `preceding` is the invoice that it reverses or replaces. A reversal has no arrangement.
    """
    contract, customer = invoice.contract, invoice.contract.customer
    with translation.override(customer.language):
        einvoice = (
            None
            if customer.is_consumer
            else electronic.describe(invoice, supplied, arrangement, preceding=preceding)
        )
    invoice.document = issuing.issue(
        Document.Kind.BILL,
        title=title,
        to=customer.addressee(),
        template=template,
        content={
            **content,
            "customer_number": customer.number,
            "contract_number": contract.number,
            "leitweg_id": einvoice.buyer.leitweg_id if einvoice else "",
            "invoice": _figures(invoice),
            "preceding": preceding and _figures(preceding),
            "arrangement": arrangement,
            **(payment.wording(arrangement) if arrangement else {}),
            "overdue_notice": arrangement and payment.overdue_notice(arrangement, contract),
            "payment_reference": payment.reference(invoice),
        },
        today=invoice.issue_date,
        electronic=einvoice,
    )
    invoice.save(update_fields=["document"])
    return invoice.document


def _figures(invoice: Invoice) -> dict[str, Any]:
    totals = Totals.of(invoice)
    names = ("number", "issue_date", "net", "vat", "gross", "prepaid", "balance")
    return {name: getattr(invoice, name) for name in names} | {
        "balance_net": invoice.net - sum(total.net for total in totals.prepaid),
        "balance_vat": invoice.vat - sum(total.vat for total in totals.prepaid),
        "charged_by_rate": [_with_gross(total) for total in totals.charged],
        "prepaid_by_rate": [_with_gross(total) for total in totals.prepaid],
    }


def _with_gross(total: Total) -> dict[str, Any]:
    return vars(total) | {"gross": total.net + total.vat}
