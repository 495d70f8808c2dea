"""Quarter hours as CSV for German Excel, in a layout that the import and the adviser read."""

import csv
from collections.abc import Mapping
from datetime import date

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from portal.metering.models import MeterDay
from portal.rules.load import days
from portal.rules.periods import Period

HEADINGS = ("Beginn", "Verbrauch (kWh)", "Einspeisung (kWh)", "Status")


def as_csv(period: Period, stored: Mapping[date, MeterDay]) -> HttpResponse:
    response = HttpResponse("\ufeff", content_type="text/csv; charset=utf-8")
    name = f"viertelstunden-{period.first}-{period.last}.csv"
    response["Content-Disposition"] = str(content_disposition_header(True, name))
    writer = csv.writer(response, delimiter=";")
    writer.writerow(HEADINGS)
    for day in period:
        row = stored.get(day) or MeterDay(drawn=[])
        for index, at in enumerate(days.instants(day)):
            drawn, fed_in = (
                ((values and values[index]) or "").replace(".", ",")
                for values in (row.drawn, row.fed_in)
            )
            status = "Ersatzwert" if index in row.substitutes else "gemessen" if drawn else "fehlt"
            writer.writerow((at.isoformat(timespec="minutes"), drawn, fed_in, status))
    return response
