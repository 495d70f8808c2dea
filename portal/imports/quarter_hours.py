from collections import defaultdict
from datetime import date

from portal.base import progress
from portal.formats.results import MeterId, QuarterHour, QuarterHours
from portal.formats.text import excerpt
from portal.imports.meters import Directory
from portal.imports.report import ImportContext, Report
from portal.journeys.meters import quarter_hours
from portal.metering.models import SupplyPoint
from portal.rules.load import days
from portal.rules.messages import Message, Refusal


def run(content: QuarterHours, occasion: ImportContext) -> Report:
    names = {series.meter for series in (*content.drawn, *content.fed_in)}
    if occasion.meter_number and len(names) > 1:
        raise Refusal("The file holds several meters, so it cannot be imported for one.")
    directory = Directory()
    points = {
        name: SupplyPoint.objects.get(pk=_point(directory, name, chosen=occasion.meter_number))
        for name in sorted(names, key=str)
    }
    arrived: dict[SupplyPoint, dict[str, list[QuarterHour]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for direction, all_series in (("drawn", content.drawn), ("fed_in", content.fed_in)):
        for series in all_series:
            arrived[points[series.meter]][direction] += series.values
    results = {
        point: quarter_hours.take_in(point, **values, today=occasion.today)
        for point, values in progress.counted(arrived.items())
    }
    stored = results.values()
    return Report(
        title=Message("Quarter hours"),
        counts=[
            (Message("Meters"), len(results)),
            (Message("Days added"), sum(len(each.added) for each in stored)),
            (Message("Days corrected"), sum(len(each.corrected) for each in stored)),
            (Message("Known already"), sum(len(each.known) for each in stored)),
        ],
        warnings=[
            _left_out(point, each.without_meter)
            for point, each in results.items()
            if each.without_meter
        ],
    )


def _left_out(point: SupplyPoint, lacking: list[date]) -> Message:
    return Message(
        "{point} has no smart meter on file for {days}. These days were left out.",
        point=str(point),
        days=days.named(lacking),
    )


def _point(directory: Directory, name: MeterId, *, chosen: str) -> int:
    """A file that names no meter of ours is taken for the chosen one."""
    named = directory.point_of(name)
    if not chosen:
        if named is None:
            raise Refusal(
                "The meter “{meter}” is not on file. If the file does not name it as we do, "
                "import it on the meter's page, or with --meter.",
                meter=excerpt(str(name) or "?"),
            )
        return named
    point = directory.point_of(MeterId(number=chosen))
    if point is None:
        raise Refusal("There is no meter {meter}.", meter=excerpt(chosen))
    if named and named != point:
        raise Refusal("The file is for another meter: {meter}.", meter=excerpt(str(name)))
    return point
