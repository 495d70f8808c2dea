"""Charge and cancel fees from the fee schedule. Each fee has an invoice of its own."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils import translation

from portal.base.identifiers import spaced_iban
from portal.contracts import locking
from portal.contracts.models import Contract
from portal.customers import inbox
from portal.documents.notes import Note
from portal.formats import einvoice
from portal.ledger import arrangements, invoicing, papers
from portal.ledger.arrangements import Arrangement, Way
from portal.ledger.models import Account, Invoice
from portal.ledger.papers import payment
from portal.ledger.totals import Totals
from portal.rules.messages import Message, Refusal, in_euros
from portal.rules.money import ZERO
from portal.rules.periods import Period
from portal.supplier.models import Supplier
from portal.tariffs.fees import fee_on, flat_gross
from portal.tariffs.models import Fee, VatRate

ONLY_ONCE = Message("Please pay it only once: if you pay that sum, this invoice is paid too.")


def price(contract: Contract, kind: Fee.Kind, *, today: date) -> Decimal | None:
    """Return the gross fee to show before a customer orders, or None if it is charged at cost."""
    return flat_gross(contract.tariff_on(today), kind, today)


def expected(contract: Contract, kind: Fee.Kind, *, today: date) -> Decimal | None:
    """Return the gross fee to expect.

    A fee at actual cost is estimated by its usual cost, and is None if that is not on file.
    """
    fee = fee_on(contract.tariff_on(today), kind, today)
    if fee is None:
        return ZERO
    if fee.cost != Fee.Cost.FLAT and fee.usual_cost is None:
        return None
    return fee.gross(vat_percent=VatRate.percent_on(today), actual_cost=fee.usual_cost)


def agree(contract: Contract, kind: Fee.Kind, *, today: date) -> None:
    """Freeze today's fee for something that is ordered now and charged later.

    The later `charge` passes this day as `priced_on`.
    """
    if fee := fee_on(contract.tariff_on(today), kind, today):
        Fee.freeze([fee])


@transaction.atomic
def charge(
    contract: Contract,
    kind: Fee.Kind,
    *,
    today: date,
    priced_on: date | None = None,
    actual_cost: Decimal | None = None,
    by_transfer: bool = False,
    included_in: Message | None = None,
    by_id: int | None = None,
) -> Invoice | None:
    """Issue and send a fee's invoice. Return None if the fee schedule charges nothing for this.

    `included_in` says which other letter asks for the fee too, as part of a larger sum.
    """
    locking.lock_contract(contract.pk)
    fee = fee_on(contract.tariff_on(priced_on or today), kind, priced_on or today)
    percent = VatRate.percent_on(today)
    if fee is None or not (net := fee.net(vat_percent=percent, actual_cost=actual_cost)):
        return None
    Fee.freeze([fee])
    supplier, customer = Supplier.get(), contract.customer
    due_date = contract.due_date(today=today, state=supplier.state)
    line = (
        invoicing.Charge(Account.FEES, net, percent)
        if fee.is_taxable
        else invoicing.Charge(Account.DAMAGES, net, None)
    )
    invoice = invoicing.issue(
        Invoice.Kind.FEE,
        [line],
        contract_id=contract.pk,
        due_date=due_date,
        today=today,
        by_id=by_id,
    )
    arrangement = arrangements.arrange(
        contract, invoice, today=today, by_transfer=by_transfer, state=supplier.state
    )
    title, day = Message("Invoice {number}", number=invoice.number), Period(today, today)
    with translation.override(customer.language):
        service = str(kind.label)
    sold = einvoice.InvoiceLine(name=service, net=net, vat_percent=line.vat_percent, period=day)
    only_once = [included_in, ONLY_ONCE] if included_in and arrangement.way == Way.TRANSFER else []
    document = papers.issue(
        invoice,
        title=title,
        template="invoices/fee.html",
        content={"service": service, "only_once": only_once},
        supplied=papers.Supplied(period=day, lines=[sold], notes=only_once),
        arrangement=arrangement,
    )
    how_to_pay = _how_to_pay(invoice, arrangement, supplier, is_included=bool(only_once))
    cover = _cover(title, invoice, service, only_once, how_to_pay)
    inbox.deliver(customer, [document], cover=cover, reference=contract.number)
    return invoice


def cancel(invoice: Invoice, *, today: date, by_id: int | None = None) -> Invoice:
    """Reverse a fee's invoice. The caller holds the lock, and sends the reversal's document."""
    assert invoice.document is not None  # set in the transaction that issues the invoice
    reversal = invoicing.reverse(invoice, today=today, by_id=by_id)
    (total,) = Totals.of(invoice).charged
    service, day = (
        invoice.document.content["service"],
        Period(invoice.issue_date, invoice.issue_date),
    )
    sold = einvoice.InvoiceLine(
        name=service, net=total.net, vat_percent=total.vat_percent, period=day
    )
    note = Message(
        "Reversal {number} of {original}", number=reversal.number, original=invoice.number
    )
    papers.issue(
        reversal,
        title=Message("Reversal {number}", number=reversal.number),
        template="invoices/fee_reversal.html",
        content={"service": service},
        supplied=papers.Supplied(period=day, lines=[-sold], notes=[note]),
        arrangement=None,
        preceding=invoice,
    )
    return reversal


def _cover(
    title: Message, invoice: Invoice, service: str, only_once: list[Message], how_to_pay: Message
) -> Note:
    return Note(
        subject=title,
        paragraphs=[
            Message("We charge this according to the fee schedule of your contract."),
            *only_once,
        ],
        facts=[
            (Message("Contract number"), invoice.contract.number),
            (Message("Service"), service),
            (Message("Total"), in_euros(invoice.gross)),
        ],
        closing=[how_to_pay, Message("You are free to show that our cost was lower, or none.")],
    )


def _how_to_pay(
    invoice: Invoice, arrangement: Arrangement, supplier: Supplier, *, is_included: bool
) -> Message:
    if arrangement.way == Way.DEBIT:
        return Message(
            "We will debit {amount} € on {day} (mandate {mandate}, creditor ID {creditor}).",
            amount=arrangement.amount,
            day=arrangement.date,
            mandate=arrangement.mandate_reference,
            creditor=supplier.creditor_id,
        )
    if arrangement.way == Way.TRANSFER:
        values = {
            "amount": arrangement.amount,
            "day": arrangement.date,
            "payee": supplier.name,
            "iban": spaced_iban(supplier.iban),
            "number": payment.reference(invoice),
        }
        if is_included:
            return Message(
                "If you pay the fee by itself, please transfer {amount} € by {day} to {payee}, "
                "IBAN {iban}, quoting {number}.",
                **values,
            )
        return Message(
            "Please transfer {amount} € by {day} to {payee}, IBAN {iban}, quoting {number}.",
            **values,
        )
    return Message("We have set this off against your credit. There is nothing to pay.")


def flat_fee(contract: Contract, kind: Fee.Kind, *, today: date) -> Decimal:
    """Return the flat fee for something that customers order themselves.

    A fee at actual cost cannot be shown first, so it counts as zero.
    """
    return price(contract, kind, today=today) or ZERO


def require_shown(fee: Decimal, shown: Decimal) -> None:
    """Refuse an order if its fee is now higher than the customer was shown."""
    if fee > shown:
        raise Refusal("This now costs {amount} €. Please order again if you agree.", amount=fee)
