"""Small files of every kind, made for these tests."""

import io
import zipfile
from datetime import UTC, datetime, timedelta
from xml.sax.saxutils import escape

import pytest

from portal.formats.recognise import read
from portal.rules.messages import Refusal
from portal.rules.quarters import QUARTER_HOUR

OWN = "DE89370400440532013000"
THEIRS = "DE02120300000000202051"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def lines(*rows):
    return "\n".join(rows).encode()


def refusal(data):
    with pytest.raises(Refusal) as caught:
        read(data)
    return str(caught.value.message)


def warnings(result):
    return " | ".join(map(str, result.warnings))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def _cell(value):
    if isinstance(value, str):
        return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    if isinstance(value, datetime):
        days = (value - datetime.fromisoformat("1899-12-30")) / timedelta(days=1)
        return f'<c s="1"><v>{days}</v></c>'
    return f"<c><v>{value}</v></c>"


def workbook_parts(*sheets, strings=""):
    """Each sheet is a list of rows, or the XML of its rows."""
    numbers = range(1, len(sheets) + 1)
    listed = "".join(f'<sheet name="Blatt {n}" sheetId="{n}" r:id="r{n}"/>' for n in numbers)
    linked = "".join(
        f'<Relationship Id="r{n}" Type="{RELATION}/worksheet" Target="worksheets/sheet{n}.xml"/>'
        for n in numbers
    )
    parts = {
        "_rels/.rels": f'<Relationships><Relationship Id="r" Type="{RELATION}/officeDocument" '
        'Target="xl/workbook.xml"/></Relationships>',
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{RELATION}">'
        f"<sheets>{listed}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": f"<Relationships>{linked}</Relationships>",
        "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs>'
        "</styleSheet>",
        "xl/sharedStrings.xml": strings or "<sst></sst>",
    }
    for number, rows in zip(numbers, sheets, strict=True):
        if not isinstance(rows, str):
            rows = "".join(f"<row>{''.join(map(_cell, row))}</row>" for row in rows)
        parts[f"xl/worksheets/sheet{number}.xml"] = (
            f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>'
        )
    return parts


def xlsx(*sheets, strings=""):
    return zipped(workbook_parts(*sheets, strings=strings))


def tag(path, content):
    for name in reversed(path.split("/")):
        content = f"<{name}>{content}</{name}>"
    return content


def amount(signed):
    side = "DBIT" if signed.startswith("-") else "CRDT"
    return f'<Amt Ccy="EUR">{signed.lstrip("-")}</Amt>' + tag("CdtDbtInd", side)


def balance(code, signed):
    return tag("Bal", tag("Tp/CdOrPrtry/Cd", code) + amount(signed) + tag("Dt/Dt", "2026-12-03"))


def entry(signed, *parts, status="<Cd>BOOK</Cd>", more="", batch=""):
    details = batch + "".join(tag("TxDtls", part) for part in parts)
    return tag(
        "Ntry",
        amount(signed)
        + tag("Sts", status)
        + tag("BookgDt/Dt", "2026-12-03")
        + tag("ValDt/DtTm", "2026-12-04T00:00:00+01:00")
        + more
        + (details and tag("NtryDtls", details)),
    )


def camt(*content, version="053.001.08"):
    path = {
        "052": "BkToCstmrAcctRpt/Rpt",
        "053": "BkToCstmrStmt/Stmt",
        "054": "BkToCstmrDbtCdtNtfctn/Ntfctn",
    }[version[:3]]
    body = tag(path, tag("Acct/Id/IBAN", OWN) + "\n".join(content))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.{version}">{body}</Document>'
    ).encode()


def mt940(*fields, closing=":62F:C260105EUR100,00"):
    return lines(":20:START", f":25:{OWN}", ":28C:1/1", ":60F:C251229EUR100,00", *fields, closing)


def mscons(*messages):
    segments = ["UNB+UNOC:3+9900000000003:500+9900000000010:500+261026:0600+R1"]
    for number, body in enumerate(messages, 1):
        segments += [f"UNH+{number}+MSCONS:D:04B:UN:2.4c", *body, f"UNT+{len(body) + 2}+{number}"]
    return ("UNA:+.? '" + "'".join([*segments, f"UNZ+{len(messages)}+R1'"])).encode()


def load_curve(obis, start, *quantities):
    segments = ["LIN+1", f"PIA+5+1-1?:{obis}:SRW"]
    for index, quantity in enumerate(quantities):
        begin = utc(start) + index * QUARTER_HOUR
        segments += [
            f"QTY+{quantity}",
            f"DTM+163:{begin:%Y%m%d%H%M}?+00:303",
            f"DTM+164:{begin + QUARTER_HOUR:%Y%m%d%H%M}?+00:303",
        ]
    return segments
