"""Sound files that each reader's tests examine, and that the tests of any input damage."""

from textwrap import wrap

from portal.rules.periods import BERLIN
from portal.rules.quarters import QUARTER_HOUR
from tests.formats.files import OWN, THEIRS, amount, entry, lines, mt940, tag, utc, xlsx

# camt
REASON = tag("RtrInf/Rsn/Cd", "AC04")
BATCH = entry("429.56", amount("329.56"), amount("100.00"), more=tag("AcctSvcrRef", "B1"))


# MT940
RETURNED = mt940(
    ":61:2601020102DR83,00NRTINONREF//B-7",
    *wrap(
        ":86:109?00RETOURE?20EREF+ABSCHLAG-2026-01-00000?2142?22KREF+LAUF-9?23MREF+M-1"
        f"?24OAMT+80,00?25SVWZ+Abschlag_Januar_Vertra?26g_4711?31{THEIRS}?32Erika_Muster?34902",
        65,
        break_on_hyphens=False,
    ),
    closing=":62F:C260105EUR17,00",
).replace(b"_", b" ")


# Banks' exports: 1,080.00 arrives on 2 December, and 7.50 leaves a day on
SPARKASSE = (
    "Auftragskonto;Buchungstag;Valutadatum;Buchungstext;Verwendungszweck;Glaeubiger ID;"
    "Mandatsreferenz;Kundenreferenz (End-to-End);Sammlerreferenz;Lastschrift Ursprungsbetrag;"
    "Auslagenersatz Ruecklastschrift;Beguenstigter/Zahlungspflichtiger;Kontonummer/IBAN;"
    "BIC (SWIFT-Code);Betrag;Waehrung;Info"
)
EXPORTS = {
    "Sparkasse": f"""{SPARKASSE}
{OWN};04.12.26;;GUTSCHRIFT;später;;;;;;;Max;;;5,00;EUR;Umsatz vorgemerkt
{OWN};03.12.26;03.12.26;ENTGELT;Porto;;;;;;;Post;;;-7,50;EUR;Umsatz gebucht
{OWN};02.12.26;02.12.26;GUTSCHRIFT;Strom;;;;;;;Erika;{THEIRS};;1080,00;EUR;Umsatz gebucht""",
    "Volksbank": f"""IBAN Auftragskonto;Buchungstag;Valutadatum;Name Zahlungsbeteiligter;\
IBAN Zahlungsbeteiligter;Buchungstext;Verwendungszweck;Betrag;Waehrung;Saldo nach Buchung
{OWN};03.12.2026;03.12.2026;Post;;Lastschrift;Porto;-7,5;EUR;1172,5
{OWN};02.12.2026;02.12.2026;Erika;{THEIRS};Gutschrift;Strom;1080;EUR;1180""",
    "Volksbank, older": f"""Umsatzanzeige;{OWN}
Buchungstag;Valuta;Auftraggeber/Zahlungsempfänger;Empfänger/Zahlungspflichtiger;IBAN;\
Vorgang/Verwendungszweck;Kundenreferenz;Währung;Umsatz;" "
03.12.2026;03.12.2026;Stadtwerke;Post;;"Lastschrift\nPorto";;EUR;7,50;S
02.12.2026;02.12.2026;Stadtwerke;Erika;{THEIRS};Strom;;EUR;1.080,00;H

01.12.2026;;;;;;Anfangssaldo;EUR;100,00;H
03.12.2026;;;;;;Endsaldo;EUR;1.172,50;H""",
    "DKB": f"""Girokonto;{OWN}
Kontostand vom 03.12.2026:;1.172,50 €
Buchungsdatum;Wertstellung;Status;Zahlungspflichtige*r;Zahlungsempfänger*in;Verwendungszweck;\
Umsatztyp;IBAN;Betrag (€)
04.12.26;;Vorgemerkt;Max;Stadtwerke;später;Eingang;;5
03.12.26;03.12.26;Gebucht;Stadtwerke;Post;Porto;Ausgang;;-7,5
02.12.26;02.12.26;Gebucht;Erika;Stadtwerke;Strom;Eingang;{THEIRS};1.080""",
    "ING": """IBAN;DE89 3704 0044 0532 0130 00
Saldo;1.172,50;EUR
Buchung;Valuta;Auftraggeber/Empfänger;Buchungstext;Verwendungszweck;Saldo;Währung;Betrag;Währung
03.12.2026;03.12.2026;Post;Lastschrift;Porto;1.172,50;EUR;-7,50;EUR
02.12.2026;02.12.2026;Erika;Gutschrift;Strom;1.180,00;EUR;1.080,00;EUR""",
    "Commerzbank": f"""Buchungstag;Wertstellung;Umsatzart;Buchungstext;Betrag;Währung;\
IBAN Kontoinhaber;Sender;Empfänger
03.12.2026;03.12.2026;Lastschrift;Porto;-7,5;EUR;{OWN};;Post
02.12.2026;02.12.2026;Gutschrift;Strom;1080;EUR;{OWN};Erika;""",
    "comdirect": f""";
Umsätze Girokonto;Zeitraum: 30 Tage;
Neuer Kontostand;1.172,50 EUR;
Buchungstag;Wertstellung (Valuta);Vorgang;Buchungstext;Umsatz in EUR;
offen;--;Übertrag;Auftraggeber: Max Buchungstext: später;5,00;
03.12.2026;03.12.2026;Übertrag;Empfänger: PostKto/IBAN: {THEIRS} Buchungstext: Porto;-7,50;
02.12.2026;02.12.2026;Übertrag;Auftraggeber: Erika Buchungstext: Strom;1.080,00;
Alter Kontostand;100,00 EUR;""",
    "Deutsche Bank": f"""Konto;Filial-/Kontonummer;IBAN;Währung
Geschäftskonto;100 1234567 00;{OWN};EUR
Letzter Kontostand;;;;100,00;EUR
Buchungstag;Wert;Umsatzart;Begünstigter / Auftraggeber;Verwendungszweck;IBAN / Kontonummer;\
Betrag;Soll;Haben;Währung
3.12.2026;3.12.2026;SEPA Lastschrift;Post;Porto;;;-7,5;;EUR
2.12.2026;2.12.2026;SEPA Überweisung;Erika;Strom;{THEIRS};1.080;;1.080;EUR
Kontostand;3.12.2026;;;1.172,50;EUR""",
    "N26": f"""Booking Date,Value Date,Partner Name,Partner Iban,Type,Payment Reference,Amount (EUR)
2026-12-02,2026-12-02,Erika,{THEIRS},Credit Transfer,Strom,1080.0
2026-12-03,2026-12-03,Post,,Direct Debit,Porto,-7.5""",
}


# Day-ahead prices
GERMAN = "Datum von;Datum bis;Belgien [€/MWh];Deutschland/Luxemburg [€/MWh] Originalauflösungen"
AUTUMN = {
    "German": lines(
        GERMAN,
        "25.10.2026 01:00;25.10.2026 02:00;9;-0,01",
        "25.10.2026 02:00;25.10.2026 03:00;9;1.200,50",
        "25.10.2026 02:00;25.10.2026 03:00;9;0,00",
    ),
    "English": lines(
        "Start date;End date;Germany/Luxembourg [€/MWh] Calculated resolutions",
        "Oct 25, 2026 1:00 AM;Oct 25, 2026 2:00 AM;-0.01",
        "Oct 25, 2026 2:00 AM;Oct 25, 2026 3:00 AM;1,200.50",
        "Oct 25, 2026 2:00 AM;Oct 25, 2026 3:00 AM;0.00",
    ),
    "older": lines(
        "Datum;Anfang;Ende;Deutschland/Luxemburg[€/MWh]",
        "25.10.2026;01:00;02:00;-0,01",
        "25.10.2026;02:00;03:00;1.200,5",
        "25.10.2026;02:00;03:00;0",
    ),
    "xlsx": xlsx(
        [
            ["Datenkategorie: Großhandelspreise"],
            ["Datum von", "Deutschland/Luxemburg [€/MWh]"],
            ["25.10.2026 01:00", -0.01],
            ["25.10.2026 02:00", 1200.5],
            ["25.10.2026 02:00", 0],
        ]
    ),
}


# Readings
METER = ["LOC+172+50000000500", "RFF+MG:0047?+11"]
HEADINGS = "Zählernummer;Zählwerk;Ablesedatum;Zählerstand"


def reading(quantity="220:15200.5", stamp="7:202609302200?+00:303", obis="1-0?:1.8.1"):
    return ["LIN+1", f"PIA+5+{obis}:SRW", f"QTY+{quantity}", f"DTM+{stamp}"]


# Quarter hours
DAYS = {
    "spring": (utc("2026-03-28 23:00"), 92),
    "summer": (utc("2026-06-30 22:00"), 96),
    "autumn": (utc("2026-10-24 22:00"), 100),
}
# `a` and `b` are a quarter hour's start and end on the wall. `late` is the start plus 15 minutes.
PORTALS = {
    "Datum;Zeit von;Zeit bis;Haus - Verbrauch [kWh];;": "{a:%d.%m.%Y;%T};{b:%T};{kwh};;",
    "Messzeitpunkt;Gemessener Verbrauch (kWh);Ersatzwert;": "{b:%d.%m.%Y %R};{kwh};;",
    "Zeitstempel;Wirkleistung Bezug [kW];Blindleistung [kvar]": "{late:%d.%m.%Y %R};{kw};9",
    "Datum;kWh;kW;Status": "{a:%d.%m.%Y %R};{kwh};{kw};VALID",
    "Datum;Zeit;kWh;Status": "{a:%d.%m.%Y;%T};{kwh};Der Wert ist gültig",
    "Datum;Uhrzeit;Wert;Einheit": "{a:%d.%m.%Y};{late:%R};{kw};kW",
    "Datum;von;bis;1-1:1.29.0": "{a:%d.%m.%y;%R};{b:%R};{kwh}",
    "Datum von;Datum bis;Energiemenge in kWh": "{a:%d.%m.%Y %R};{b:%d.%m.%Y %R};{kwh}",
    "Startdatum;Startuhrzeit;Enddatum;Enduhrzeit;Verbrauch (in kWh)": (
        "{a:%d.%m.%Y;%R};{b:%d.%m.%Y;%R};{kwh}"
    ),
    "Ende Ablesezeitraum;Messintervall;Abrechnungsmaßeinheit;Verbrauch": "{b:%FT%R%z};QH;KWH;{kwh}",
    "zeitstempel;verbrauch_k_wh": "{a:%F %R};{kwh}",
    "Timestamp (UTC);Consumption (Wh)": "{utc:%F %R};{wh}",
    "Messzeitpunkt;Verbrauch (kWh);Restnetzbezug (kWh)": "{b:%d.%m.%Y %R};9;{kwh}",
}
LOCATION = "LOC+172+50000000500"


def rows_of(day, pattern):
    first, count = DAYS[day]
    for index in range(count):
        start = first + index * QUARTER_HOUR
        a, b = start.astimezone(BERLIN), (start + QUARTER_HOUR).astimezone(BERLIN)
        amounts = {"kwh": f"0,{index:03}", "kw": f"0,{4 * index:03}", "wh": index}
        yield pattern.format(a=a, b=b, late=a + QUARTER_HOUR, utc=start, **amounts)
