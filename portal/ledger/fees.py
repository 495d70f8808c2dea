"""Fees from the schedule, each with an invoice of its own."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from portal.base.identifiers import spaced_iban
from portal.contracts import signing
from portal.contracts.models import Contract
from portal.customers import inbox
from portal.documents import issuing
from portal.documents.models import Document
from portal.documents.notes import Note
from portal.ledger import arrangements, invoicing
from portal.ledger.arrangements import Arrangement, Way
from portal.ledger.models import Account, Invoice
from portal.rules import deadlines
from portal.rules.messages import Message
from portal.supplier.models import Supplier
from portal.tariffs.fees import fee_on
from portal.tariffs.models import Fee, VatRate


def price(contract: Contract, kind: Fee.Kind, *, today: date) -> Decimal | None:
    """The gross amount to show before a customer asks. None if it is charged at cost."""
    fee = fee_on(contract.tariff_on(today), kind, today)
    if fee is None:
        return Decimal("0.00")
    return fee.gross(vat_percent=VatRate.percent_on(today)) if fee.cost == Fee.Cost.FLAT else None


@transaction.atomic
def charge(
    contract: Contract,
    kind: Fee.Kind,
    *,
    today: date,
    actual_cost: Decimal | None = None,
    by_transfer: bool = False,
    by_id: int | None = None,
) -> Invoice | None:
    """Issues and sends the invoice. None if the contract's schedule charges nothing for this."""
    signing.lock(contract.pk)
    fee = fee_on(contract.tariff_on(today), kind, today)
    percent = VatRate.percent_on(today)
    if fee is None or not (net := fee.net(vat_percent=percent, actual_cost=actual_cost)):
        return None
    Fee.freeze([fee])
    supplier, customer = Supplier.get(), contract.customer
    due_date = deadlines.due_date(
        contract.terms_on(today).as_rules(),
        sent_date=today,
        by_post=customer.gets_paper,
        state=supplier.state,
    )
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
    arrangement = arrangements.arrange(contract, invoice, today=today, by_transfer=by_transfer)
    note = _note(invoice, kind, line, _how_to_pay(invoice, arrangement, supplier))
    document = issuing.issue_letter(
        note, to=customer.addressee(), today=today, kind=Document.Kind.BILL
    )
    invoice.document = document
    invoice.save(update_fields=["document"])
    inbox.deliver(customer, [document], cover=note, reference=contract.number)
    return invoice


def _note(invoice: Invoice, kind: Fee.Kind, line: invoicing.Charge, how_to_pay: Message) -> Note:
    vat = (
        (Message("VAT"), Message("Not subject to VAT"))
        if line.vat_percent is None
        else (
            Message("VAT at {percent} %", percent=line.vat_percent.normalize()),
            _euros(invoice.vat),
        )
    )
    return Note(
        subject=Message("Invoice {number}", number=invoice.number),
        paragraphs=[Message("We charge this according to the fee schedule of your contract.")],
        facts=[
            (Message("Contract number"), invoice.contract.number),
            (Message("Service"), Message("1 × {fee}", fee=kind.label)),
            (Message("Date of service"), invoice.issue_date),
            (Message("Net amount"), _euros(invoice.net)),
            vat,
            (Message("Total"), _euros(invoice.gross)),
        ],
        closing=[how_to_pay, Message("You are free to show that our cost was lower, or none.")],
    )


def _how_to_pay(invoice: Invoice, arrangement: Arrangement, supplier: Supplier) -> Message:
    if arrangement.way == Way.DEBIT:
        return Message(
            "We will debit {amount} € on {day} (mandate {mandate}, creditor ID {creditor}).",
            amount=arrangement.amount,
            day=arrangement.date,
            mandate=arrangement.mandate_reference,
            creditor=supplier.creditor_id,
        )
    if arrangement.way == Way.TRANSFER:
        return Message(
            "Please transfer {amount} € by {day} to {iban}, quoting {number}.",
            amount=arrangement.amount,
            day=arrangement.date,
            iban=spaced_iban(supplier.iban),
            number=invoice.number,
        )
    return Message("We have set this off against your credit. There is nothing to pay.")


def _euros(amount: Decimal) -> Message:
    return Message("{amount} €", amount=amount)
