"""Files as an old system exports them, and the example tariff that the docs use."""

from datetime import date
from pathlib import Path

from portal import imports
from portal.demo.people import iban, malo_id
from tests.world import TODAY

EXAMPLE_TARIFF = Path(__file__).parents[2] / "docs/examples/tariff.json"

ERIKA = {
    "Kundennummer": "007",
    "Vorname": "Erika",
    "Nachname": "Mustermann",
    "Straße": "Musterweg 1",
    "PLZ": "00100",
    "Ort": "Musterstadt",
    "Vertragsnummer": "A-1",
    "Tarif": "Beispiel Strom",
    "Lieferbeginn": "01.03.2011",
    "MaLo-ID": malo_id(1),
    "Zählernummer": "00471108",
    "Abgerechnet bis": "30.11.2025",
    "Zählerstand": "10.000,0",
    "Jahresverbrauch": "2.500",
}
SECOND = ERIKA | {"Vertragsnummer": "A-2", "MaLo-ID": malo_id(2), "Zählernummer": "1ABC02"}
TWO_RATES = {"Zählerstand NT": "20.000,0", "Jahresverbrauch NT": "4000"}
MANDATE = {"IBAN": iban(1), "Mandatsreferenz": "alt/0815", "Mandatsdatum": "10.02.2011"}
YEAR_END = date(2026, 11, 30)


def table(*rows):
    """Windows-1252 with semicolons."""
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    lines = [headings, *([row.get(heading, "") for heading in headings] for row in rows)]
    return "".join(";".join(line) + "\r\n" for line in lines).encode("cp1252")


def readings(*lines):
    return "\n".join(["Zählernummer;Zählwerk;Ablesedatum;Zählerstand", *lines]).encode()


def run(data, today=TODAY, **options):
    return imports.run(data, today=today, **options)


def take(data, today=TODAY):
    """The counts that are not zero."""
    report = run(data, today)
    assert not report.problems and report.is_saved, [str(each.message) for each in report.problems]
    return {str(label): count for label, count in report.counts if count}


def problems(data):
    report = run(data)
    assert not report.is_saved
    return [(each.row, each.column, str(each.cause)) for each in report.problems]


def warnings(data):
    return " | ".join(map(str, run(data, dry_run=True).warnings))
