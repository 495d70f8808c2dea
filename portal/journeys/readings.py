"""A reading arrives: it is checked, accepted or left to staff, and may correct a bill."""

from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.urls import reverse

from portal.base.links import absolute_url
from portal.billing import correction, forecasts
from portal.billing.issuing import Occasion
from portal.billing.models import Bill
from portal.contracts import cases, signing
from portal.contracts.models import Supply
from portal.customers.models import User
from portal.documents import outbox
from portal.documents.notes import Link, Note
from portal.journeys import reading_requests
from portal.metering import meters, plausibility, readings
from portal.metering.models import Meter, Reading
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY
from portal.rules.readings import Doubt
from portal.supplier import worklist

Values = Mapping[str, Decimal]
TIME_TO_CHECK = timedelta(weeks=1)


class Doubtful(Exception):
    """The reading may be wrong. Ask, and report it again with `insists` if it is not."""

    def __init__(self, doubt: Doubt) -> None:
        super().__init__(doubt.message)
        self.doubt = doubt


def last_reading(supply: Supply, day: date) -> Reading | None:
    """What a reading of this day is compared with. Never the previous tenant's."""
    since = min(supply.opening_date, supply.contract.concluded_date)
    if supply.contract.order and supply.contract.order.reading_date:
        since = min(since, supply.contract.order.reading_date)
    if before := supply.point.supplies.filter(last_date__lt=supply.first_date).last():
        since = max(since, min((before.last_date or since) + DAY, supply.opening_date))
    return plausibility.last_before(meters.in_place(supply.point, day), day, since=since)


@transaction.atomic
def report(
    supply: Supply, reading: Reading, values: Values, *, today: date, insists: bool = False
) -> Reading:
    """`reading` is unsaved, and needs its date and source. Its status tells what became of it.

    If a customer insists, staff check the reading. If anyone else does, it is accepted.
    """
    signing.lock(supply.contract_id)
    reading.date = _counted_date(supply, reading.date, values, today=today)
    meter = reading.meter = meters.in_place(supply.point, reading.date)
    readings.require_fit(meter, values)
    standing = meter.readings.filter(date=reading.date, status__in=Reading.STANDING)
    for twin in standing.exclude(source__in=Reading.DERIVED):
        if readings.values_of(twin) == values and twin.source == reading.source:
            return twin
    doubt = _doubt(supply, meter, reading.date, values)
    if doubt and not insists:
        raise Doubtful(doubt)
    reading.status = Reading.Status.QUERIED
    readings.store(reading, values)
    is_customers = reading.source == Reading.Source.CUSTOMER
    query = _query(supply, reading, doubt) if is_customers else None
    if query is None:
        try:
            accept(reading, by=reading.created_by, today=today)
        except Refusal as refusal:
            if not is_customers:
                raise
            reading.status, query = Reading.Status.QUERIED, refusal.message
    if query:
        leave_to_staff(reading, cause=query, today=today)
    return reading


def leave_to_staff(reading: Reading, *, cause: Message, today: date) -> None:
    worklist.add(worklist.Kind.READING, reading, cause=cause, due_date=today + TIME_TO_CHECK)


@transaction.atomic
def accept(reading: Reading, *, by: User | None, today: date) -> None:
    """Bills that the reading proves wrong are corrected with it."""
    supplies = signing.lock_all_at(reading.meter.point)
    _require_queried(reading)
    readings.accept(reading)
    worklist.close(worklist.Kind.READING, reading, by=by)
    for supply in supplies:
        forecasts.outdate(supply)
        reading_requests.note_reading(supply, reading.date, by=by)
        if reading.date <= supply.opening_date:
            worklist.close(worklist.Kind.OPENING_READING, supply, by=by)
        if bill := _first_wrong_bill(supply, reading):
            correction.correct(
                supply,
                since=bill.first_date,
                reason=Message("The reason is the meter reading of {day}.", day=reading.date),
                occasion=Occasion.on(today, by_id=by.pk if by else None),
            )


@transaction.atomic
def reject(reading: Reading, *, reason: str, by: User | None) -> None:
    """A customer with an email address is sent the reason."""
    _require_queried(reading)
    reading.status = Reading.Status.REJECTED
    reading.save(update_fields=["status"])
    worklist.close(worklist.Kind.READING, reading, by=by)
    supply = Supply.objects.filter(point=reading.meter.point_id).read_on(reading.date).first()
    if supply and supply.contract.customer.email:
        outbox.queue(_rejection(supply, reading, reason), to=supply.contract.customer.addressee())


def _rejection(supply: Supply, reading: Reading, reason: str) -> Note:
    if reading.source == Reading.Source.CUSTOMER:
        subject = Message("Please read your meter again")
        opening = Message("We cannot use your reading of {day}.", day=reading.date)
    else:
        subject = Message("Please read your electricity meter")
        opening = Message(
            "We have received a reading of your meter for {day} that we cannot use.",
            day=reading.date,
        )
    return Note(
        subject=subject,
        paragraphs=[opening, reason],
        facts=[
            (Message("Supply point"), supply.point.address),
            (Message("Meter number"), reading.meter.number),
        ],
        link=Link(
            Message("Report the reading"), absolute_url(reverse("reading_report", args=[supply.pk]))
        ),
        closing=[reading_requests.by_phone()],
    )


def _require_queried(reading: Reading) -> None:
    if not Reading.objects.filter(pk=reading.pk, status=Reading.Status.QUERIED).exists():
        raise Refusal("The reading {reading} has already been decided.", reading=str(reading))


def _counted_date(supply: Supply, day: date, values: Values, *, today: date) -> date:
    """A first reading on the day of moving in is the opening state, that of the evening before."""
    if day > today:
        raise Refusal("This day is still to come. Please give the day on which you read the meter.")
    if day < min(supply.opening_date, supply.contract.concluded_date):
        raise Refusal("Supply began only on {day}.", day=supply.first_date)
    if day < deadlines.correctable_from(today):
        raise Refusal("This day is more than three years ago. Please check the year.")
    if supply.last_date and day > supply.last_date:
        raise Refusal(
            "Supply ended on {day}. Please give that day's reading.", day=supply.last_date
        )
    if day != supply.first_date:
        return day
    meter = meters.in_place(supply.point, supply.opening_date)
    opening = readings.measured(meter).filter(date=supply.opening_date).first()
    return day if opening and readings.values_of(opening) != values else supply.opening_date


def _doubt(supply: Supply, meter: Meter, day: date, values: Values) -> Doubt | None:
    return plausibility.doubt_about(
        meter,
        values,
        day=day,
        last=last_reading(supply, day),
        until=supply.days.last,
        yearly_kwh=supply.expected_by_register(),
        weights=cases.weights_on(supply, day),
    )


def _query(supply: Supply, reading: Reading, doubt: Doubt | None) -> Message | None:
    """Why staff should see a customer's reading before it counts."""
    if doubt:
        return Message("The customer confirmed it when asked: {question}", question=doubt.message)
    same_day = readings.measured(reading.meter).filter(date=reading.date).first()
    if same_day and same_day.source != Reading.Source.CUSTOMER:
        return Message("It differs from the operator's or our own reading of that day.")
    billed = Bill.objects.filter(
        supply__point=supply.point_id, reversed_date=None, last_date__gte=reading.date
    )
    if billed.exclude(supply=supply, is_estimated=True).exists():
        return Message("It falls in a period that is already billed. Accepting corrects the bill.")
    return None


def _first_wrong_bill(supply: Supply, reading: Reading) -> Bill | None:
    """The bill whose days or opening the reading falls in, or whose closing state it undercuts."""
    values = readings.values_of(reading)
    for bill in Bill.objects.standing_of(supply):
        if supply.is_by_quarter_hours(bill.first_date):
            continue
        if bill.first_date - DAY <= reading.date <= bill.last_date:
            return bill
        closing = readings.accepted(reading.meter).filter(date=bill.last_date).first()
        if (
            closing
            and closing.is_derived
            and closing.date < reading.date
            and readings.falls(closing, values)
        ):
            return bill
    return None
