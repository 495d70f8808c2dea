"""Readings from a table or MSCONS. One that cannot count yet is kept for staff to decide."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from portal.base import progress
from portal.contracts.models import Supply
from portal.formats import results
from portal.formats.energy.meters import METER, Obis
from portal.formats.energy.readings import DAY as DATE
from portal.formats.energy.readings import REGISTER
from portal.formats.tables.rows import Problem
from portal.imports.meters import Directory
from portal.imports.report import ImportContext, Report
from portal.imports.rows import BadCell
from portal.journeys.meters import handovers
from portal.journeys.meters import readings as journey
from portal.metering import meters, readings
from portal.metering.models import Meter, Reading
from portal.rules import money
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY
from portal.rules.registers import RegisterRole

Source, Status = Reading.Source, Reading.Status
Lines = Sequence[results.Reading]
KNOWN = "known"
PLACES = 6


def run(content: results.Readings, occasion: ImportContext) -> Report:
    directory, problems = Directory(), []
    drawn = [line for line in content.readings if not line.register.startswith("2.")]
    visits: dict[tuple[date, int], list[results.Reading]] = defaultdict(list)
    for line in drawn:
        try:
            visits[line.day, directory.find(line.meter, line.day)].append(line)
        except Refusal as refusal:
            problems.append(Problem(line.row, METER.name, refusal.message))
    outcomes: Counter[str] = Counter()
    warnings = directory.warnings()
    # The earliest first, as each is checked against the one before.
    for day, meter_id in progress.counted(sorted(visits)):
        lines = visits[day, meter_id]
        try:
            outcome = _take_in(meter_id, lines, occasion)
        except Refusal as refusal:
            column = refusal.column.name if isinstance(refusal, BadCell) else ""
            problems.append(Problem(lines[0].row, column, refusal.message))
            continue
        outcomes[outcome] += 1
        if outcome == Status.QUERIED:
            cause = Message("The reading goes on the worklist, to be checked.")
            warnings.append(Problem(lines[0].row, "", cause).message)
    if fed_in := len(content.readings) - len(drawn):
        warnings.append(Message("Readings of energy fed in were left out: {count}.", count=fed_in))
    return Report(
        title=Message("Meter readings"),
        counts=[
            (Message("Readings accepted"), outcomes[Status.ACCEPTED]),
            (Message("Left for you to check"), outcomes[Status.QUERIED]),
            (Message("Known already"), outcomes[KNOWN]),
        ],
        warnings=warnings,
        problems=sorted(problems, key=lambda problem: problem.row),
    )


def _take_in(meter_id: int, lines: Lines, context: ImportContext) -> str:
    """All that a file says of one meter on one day."""
    day, today = lines[0].day, context.today
    if day > today:
        raise BadCell(DATE, Message("{day} is still to come.", day=day))
    meter = Meter.objects.select_related("point").prefetch_related("registers").get(pk=meter_id)
    values = _values(meter, lines)
    supply = (
        Supply.objects.filter(point=meter.point_id).read_on(day).select_related("contract").first()
    )
    # A reading of the first day may have been stored as that of the evening before.
    days = [day, day - DAY] if supply and supply.first_date == day else [day]
    on_file = list(meter.readings.filter(date__in=days).exclude(source__in=Reading.DERIVED))
    if any(readings.values_of(each) == values for each in on_file):
        return KNOWN
    if meters.in_place(meter.point, day) != meter:
        cause = Message("Meter {meter} did not count on {day}.", meter=meter.number, day=day)
        raise BadCell(DATE, cause)

    def new() -> Reading:
        is_substitute = any(line.substitute for line in lines)
        return Reading(
            meter=meter,
            date=day,
            source=Source.SUBSTITUTE if is_substitute else lines[0].read_by or Source.OPERATOR,
            remark=" ".join(dict.fromkeys(line.note for line in lines if line.note))[:500],
            created_by_id=context.by_id,
        )

    if supply is None:
        query = Message("We do not supply this meter on {day}.", day=day)
    elif any(each.date == day and _outranks(each, new(), supply) for each in on_file):
        query = Message("It differs from another reading of that day.")
    else:
        try:
            return journey.report(supply, new(), values, today=today).status
        except journey.Doubtful as doubtful:
            query = doubtful.doubt.message
        except Refusal as refusal:
            query = refusal.message
    reading = new()
    reading.status = Status.QUERIED
    readings.store(reading, values)
    journey.leave_to_staff(reading, cause=query, today=today)
    return Status.QUERIED


def _outranks(old: Reading, new: Reading, supply: Supply) -> bool:
    """Only a substitute value, or a customer's own reading, gives way without being asked."""
    if old.status != Status.ACCEPTED or old.source == Source.SUBSTITUTE:
        return False
    if new.source == Source.CUSTOMER and handovers.is_shared(supply, new.date):
        return True  # a file does not say which of the two customers has read the meter
    return old.source != Source.CUSTOMER or new.source == Source.SUBSTITUTE


def _values(meter: Meter, lines: Lines) -> dict[str, Decimal]:
    """By role. A total beside its two rates, or two rates beside their total, count once."""
    registers = meter.registers.all()
    roles = {str(Obis.within(each.obis) or each.obis): each.role for each in registers}
    roles |= {
        RegisterRole.HT: RegisterRole.HT,
        RegisterRole.NT: RegisterRole.NT,
        "": RegisterRole.ET,
    }
    values: dict[str, Decimal] = {}
    for line in lines:
        role, value = roles.get(line.register), money.rounded(line.kwh, PLACES)
        if role in meter.roles and values.setdefault(role, value) != value:
            cause = Message("Row {row} has another value for this register and day.", row=line.row)
            raise BadCell(REGISTER, cause)
    if len(values) < len(registers):
        cause = Message(
            "Meter {meter} needs a reading for each of its registers: {registers}.",
            meter=meter.number,
            registers=", ".join(f"{each.obis} ({each.role})" for each in registers),
        )
        raise BadCell(REGISTER, cause)
    return values
