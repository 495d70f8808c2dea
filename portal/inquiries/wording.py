"""What we tell a customer about a request."""

from datetime import date
from decimal import Decimal

from portal.contracts.models import Supply
from portal.documents.notes import Words
from portal.inquiries.models import Inquiry
from portal.ledger import fees
from portal.rules import deadlines
from portal.rules.messages import Message, in_euros
from portal.supplier.models import Supplier
from portal.tariffs.fees import fee_on
from portal.tariffs.models import Fee, VatRate


def arbitration() -> Message:
    return Message(
        "If you do not agree, you can as a consumer apply to the arbitration body (§111b EnWG): "
        "{contact}. We are obliged to take part.",
        contact=Supplier.get().arbitration,
    )


def facts(inquiry: Inquiry) -> list[tuple[Words, object]]:
    pairs: list[tuple[Words, object]] = [
        (Message("Request number"), inquiry.number),
        (Message("Supply point"), inquiry.supply and inquiry.supply.point.address),
        (Message("Bill"), inquiry.invoice and inquiry.invoice.number),
        (Message("Instalment wanted"), inquiry.amount and in_euros(inquiry.amount)),
        (Message("Planned start"), inquiry.start_date),
        (Message("Day of the visit"), inquiry.visit_date),
    ]
    return [(label, value) for label, value in pairs if value]


def to_know(kind: str, supply: Supply, *, today: date) -> Message | None:
    """What the contract says of this kind of request, to be read before it is sent."""
    if kind == Inquiry.Kind.METER_TEST:
        return _cost_of_a_test(supply, today)
    if kind == Inquiry.Kind.GENERATION and (day := earliest_generation(supply, today=today)):
        return Message(
            "Your terms ask for notice {span} ahead. Given on {today}, it allows a start from "
            "{day}.",
            span=supply.contract.terms_on(today).own_generation_notice,
            today=today,
            day=day,
        )
    return None


def earliest_generation(supply: Supply, *, today: date) -> date | None:
    terms = supply.contract.terms_on(today).as_rules()
    return deadlines.earliest_own_generation(terms, reported_date=today, state=Supplier.get().state)


def _cost_of_a_test(supply: Supply, today: date) -> Message:
    price = fees.price(supply.contract, Fee.Kind.METER_TEST, today=today)
    if price == 0:
        return Message("The test costs you nothing, whatever it finds.")
    if price:
        return Message(
            "If the meter passes, the test costs you {amount} €. If it fails, we pay.", amount=price
        )
    fee = fee_on(supply.contract.tariff_on(today), Fee.Kind.METER_TEST, today)
    assert fee
    least = fee.gross(vat_percent=VatRate.percent_on(today), actual_cost=Decimal(0))
    if not least:
        return Message("If the meter passes, you pay what the test costs. If it fails, we pay.")
    if fee.cost == Fee.Cost.PLUS:
        return Message(
            "If the meter passes, you pay what the test costs plus {amount} €. If it fails, "
            "we pay.",
            amount=least,
        )
    return Message(
        "If the meter passes, you pay what the test costs, at least {amount} €. If it fails, "
        "we pay.",
        amount=least,
    )
