"""Makes a draft a bill: numbered, posted, with its document. Callers hold the contract's lock."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.billing import printed
from portal.billing.drafting import Draft
from portal.billing.models import Bill
from portal.contracts import cases, feed_back, load_curves
from portal.contracts.models import Supply
from portal.customers import inbox
from portal.documents.models import Document
from portal.ledger import arrangements, instalments, invoicing
from portal.ledger.models import Account, Invoice
from portal.metering import meters, readings
from portal.metering.models import Reading
from portal.rules import bill as calculator
from portal.rules import money
from portal.rules.load import days
from portal.rules.periods import DAY
from portal.supplier import worklist
from portal.supplier.models import Supplier
from portal.tariffs import timing
from portal.tariffs.catalog import Catalog


@dataclass(frozen=True, kw_only=True)
class Occasion:
    """What all bills of one pass share."""

    today: date
    supplier: Supplier
    catalog: Catalog
    by_id: int | None = None

    @classmethod
    def on(cls, today: date, *, by_id: int | None = None) -> "Occasion":
        return cls(today=today, supplier=Supplier.get(), catalog=Catalog(), by_id=by_id)


def issue(draft: Draft, occasion: Occasion) -> Bill:
    """Bill the open period, plan the next one's instalments, and send the bill."""
    bill, outcome = record(draft, occasion, opens_next_period=True)
    contract = draft.supply.contract
    inbox.deliver(
        contract.customer,
        [document_of(bill)],
        cover=printed.cover(bill, outcome),
        reference=contract.number,
    )
    return bill


def record(
    draft: Draft, occasion: Occasion, *, opens_next_period: bool, replaces: Bill | None = None
) -> tuple[Bill, printed.Outcome]:
    supply, today = draft.supply, occasion.today
    due_date = supply.contract.due_date(today=today, state=occasion.supplier.state)
    draft.metered.pricing.freeze()
    _store_closing_states(draft)
    schedule = _open_next_period(draft, occasion, due_date) if opens_next_period else None
    worklist.close(worklist.Kind.BILL, supply)
    body = printed.body(draft, supplier=occasion.supplier, catalog=occasion.catalog, today=today)

    # Every other bill waits from here until this transaction ends, so little is left to do.
    invoice = invoicing.issue(
        Invoice.Kind.ENERGY,
        [
            invoicing.Charge(_account_of(line), line.net, line.vat_percent)
            for line in draft.result.lines
        ],
        contract_id=supply.contract_id,
        deducting=instalments.of_period(supply, draft.period),
        due_date=due_date,
        today=today,
        by_id=occasion.by_id,
    )
    invoice.contract = supply.contract  # with its customer, who is loaded already
    bill = Bill.objects.create(
        supply=supply,
        invoice=invoice,
        first_date=draft.period.first,
        last_date=draft.period.last,
        kwh=money.rounded(draft.result.kwh, 3),
        is_estimated=draft.result.estimated,
        is_final=draft.is_final,
        case=draft.case,
        replaces=replaces,
    )
    arrangement = arrangements.arrange(supply.contract, invoice, today=today)
    outcome = printed.Outcome(arrangement=arrangement, schedule=schedule)
    printed.issue(bill, body, outcome)
    return bill, outcome


def document_of(bill: Bill) -> Document:
    assert bill.invoice.document is not None  # set in the transaction that issues the bill
    return bill.invoice.document


def _account_of(line: calculator.Line) -> Account:
    return Account.FEES if line.kind == "fee" and line.code != feed_back.CODE else Account.ENERGY


def _store_closing_states(draft: Draft) -> None:
    """So that the next bill starts exactly where this one ends."""
    last = draft.period.last
    unread = [
        usage
        for usage in draft.result.usage
        if usage.closing.date == last and usage.closing.origin != "read"
    ]
    if unread:
        meter = meters.in_place(draft.supply.point, last)
        reading = Reading(meter=meter, date=last, source=unread[0].closing.origin)
        readings.store(reading, {usage.register: usage.closing.value for usage in unread})


def _open_next_period(
    draft: Draft, occasion: Occasion, due_date: date
) -> instalments.Schedule | None:
    supply, first = draft.supply, draft.period.last + DAY
    (_learn_from_quarter_hours if draft.is_by_quarter_hours else _learn_consumption)(draft)
    if _turns_monthly(supply, first):
        supply.cycle_months = Supply.Cycle.MONTHLY
    supply.open_period_from(first)
    supply.save()
    if draft.is_final:
        return None
    amount = cases.coming_year(supply, first=first, catalog=occasion.catalog).instalment
    return instalments.plan(supply, amount, not_before=due_date, today=occasion.today)


def _turns_monthly(supply: Supply, first: date) -> bool:
    """Under some terms a smart meter brings monthly bills, unless the customer chose a cycle."""
    return (
        supply.is_by_quarter_hours(first)
        and supply.contract.terms_on(first).monthly_bills_with_smart_meter
        and supply.cycle_cut_before(first) is None
    )


def _learn_from_quarter_hours(draft: Draft) -> None:
    """From the last twelve months, since the bill may be for only one."""
    supply = draft.supply
    total = load_curves.yearly_kwh(load_curves.year_until(supply, draft.period.last), draft.weights)
    if total is None:
        return
    low = 0
    if (rates := draft.case["schedules"].get(timing.RATES)) and draft.result.kwh:
        schedule = calculator.parse_schedule(rates)
        bands = (band for day in draft.period for band in days.bands(day, schedule))
        pairs = zip(draft.case["intervals"]["kwh"], bands, strict=True)
        low_kwh = sum(Decimal(kwh) for kwh, band in pairs if band == "NT")
        low = int(money.rounded(total * low_kwh / draft.result.kwh))
    supply.expected_kwh, supply.expected_kwh_nt = int(total) - low, low


def _learn_consumption(draft: Draft) -> None:
    if calculator.year_share(draft.period, draft.weights) < load_curves.TELLING_SHARE:
        return
    by_register: dict[str, Decimal] = defaultdict(Decimal)
    for usage in draft.result.usage:
        by_register[usage.register] += usage.kwh
    total = int(money.rounded(draft.per_year(draft.result.kwh)))
    two_rate = by_register["HT"] + by_register["NT"]
    low = int(money.rounded(total * by_register["NT"] / two_rate)) if two_rate else 0
    draft.supply.expected_kwh, draft.supply.expected_kwh_nt = total - low, low
