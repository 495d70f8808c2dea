"""Describe an invoice of the ledger as an e-invoice (§14(1) UStG), in the active language."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from stdnum.eu import vat

from portal.base.identifiers import compact
from portal.base.models import Addressed
from portal.base.text import say
from portal.customers.models import Customer
from portal.formats import einvoice
from portal.ledger.arrangements import Arrangement, Way
from portal.ledger.models import Invoice
from portal.ledger.papers import payment
from portal.ledger.totals import Totals
from portal.metering.models import SupplyPoint
from portal.rules.messages import Message
from portal.rules.periods import Period
from portal.supplier.models import Supplier


@dataclass(frozen=True, kw_only=True)
class Supplied:
    """What an invoice is for. The ledger knows only its totals."""

    period: Period
    lines: Sequence[einvoice.InvoiceLine]
    point: SupplyPoint | None = None
    notes: Sequence[Message] = ()


def describe(
    invoice: Invoice,
    supplied: Supplied,
    arrangement: Arrangement | None,
    *,
    preceding: Invoice | None = None,
) -> einvoice.Invoice:
    """Return the e-invoice for an invoice."""
    supplier, customer = Supplier.get(), invoice.contract.customer
    totals, point = Totals.of(invoice), supplied.point
    return einvoice.Invoice(
        profile=einvoice.Profile.XRECHNUNG if customer.leitweg_id else einvoice.Profile.ZUGFERD,
        number=invoice.number,
        issue_date=invoice.issue_date,
        is_reversal=invoice.kind == Invoice.Kind.REVERSAL,
        preceding=einvoice.Reference(preceding.number, preceding.issue_date) if preceding else None,
        seller=_seller(supplier),
        buyer=_buyer(customer),
        contract_number=invoice.contract.number,
        period=supplied.period,
        site=_address(point) if point else None,
        site_id=point.malo_id if point else "",
        lines=supplied.lines,
        vat_totals=[einvoice.VatTotal(row.vat_percent, row.net, row.vat) for row in totals.charged],
        prepaid=invoice.prepaid,
        due_date=arrangement.date if arrangement else invoice.due_date,
        payment=_payment(arrangement, supplier) if arrangement else None,
        payment_reference=payment.reference(invoice),
        payment_terms=" ".join(map(say, _terms(arrangement))),
        notes=[say(note) for note in (*supplied.notes, *_prepayments(totals))],
    )


def _seller(supplier: Supplier) -> einvoice.Party:
    register = f"{supplier.register_court}, {supplier.register_number}"
    return einvoice.Party(
        name=supplier.name,
        address=_address(supplier),
        register_number=supplier.register_number,
        legal_details=f"{register}. {_('Management')}: {supplier.directors}",
        vat_id=compact(supplier.vat_id),
        tax_number=supplier.tax_number,
        contact=_("Customer hotline"),
        phone=supplier.phone,
        email=supplier.email,
    )


def _buyer(customer: Customer) -> einvoice.Party:
    return einvoice.Party(
        name=", ".join([customer.name, *map(str, customer.partners.all())]),
        address=_address(customer, customer.country),
        number=customer.number,
        register_number=customer.register_number,
        # The field also takes a tax number, for which the standard has no place.
        vat_id=vat.compact(customer.tax_id) if vat.is_valid(customer.tax_id) else "",
        contact=customer.contact_person,
        email=customer.email,
        leitweg_id=customer.leitweg_id,
    )


def _address(place: Addressed, country: str = "DE") -> einvoice.Address:
    return einvoice.Address(
        street=place.street, postcode=place.postcode, city=place.city, country=country
    )


def _payment(
    arrangement: Arrangement, supplier: Supplier
) -> einvoice.Debit | einvoice.Transfer | None:
    if arrangement.way == Way.DEBIT:
        return einvoice.Debit(arrangement.iban, arrangement.mandate_reference, supplier.creditor_id)
    if arrangement.way in (Way.TRANSFER, Way.PLAN):
        return einvoice.Transfer(supplier.iban, supplier.bic)
    return None


def _terms(arrangement: Arrangement | None) -> Iterator[Message]:
    """Yield the sentences of the payment terms.

    Set-offs against other items of the account appear here and in no total, since the buyer nets
    them in their own books.
    """
    if arrangement is None:
        yield Message("Nothing to pay on this document")
        return
    if arrangement.set_off:
        yield Message(
            "We have set off {amount} € against other items of your customer account.",
            amount=abs(arrangement.set_off),
        )
    yield Message(
        "{what}: {amount} €.", what=payment.headline(arrangement), amount=arrangement.amount
    )
    yield payment.next_step(arrangement)
    yield from payment.remarks(arrangement)


def _prepayments(totals: Totals) -> Iterator[Message]:
    """Yield a note on the deducted instalments for each VAT rate.

    §14(5) UStG requires their VAT, and EN 16931 has a field only for their sum.
    """
    for total in totals.prepaid:
        yield Message(
            "Instalments deducted: {net} € net and {vat} € VAT at {percent} %.",
            net=total.net,
            vat=total.vat,
            percent=total.vat_percent and total.vat_percent.normalize(),
        )
