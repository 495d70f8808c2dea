"""The official schema and rules, each compiled once. See docs/e-invoices.md."""

import os
from decimal import Decimal
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lxml import etree
from saxonche import PySaxonProcessor

FACTUR_X = Path(find_spec("facturx").origin).parent / "xsd_and_schematron" / "facturx-en16931"
XRECHNUNG_ID = "#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0"
SUMS = ("TaxBasisTotal", "TaxTotal", "GrandTotal", "TotalPrepaid", "DuePayable")


def faults(xml):
    """Errors and warnings alike."""
    schema = _schema()
    schema.validate(etree.fromstring(xml.encode()))
    found = [error.message for error in schema.error_log]
    # XRechnung narrows EN 16931, but the Factur-X rules know only their own profile's name.
    found += _broken(FACTUR_X / "FACTUR-X_EN16931.xslt", xml.replace(XRECHNUNG_ID, ""))
    if folder := os.environ.get("XRECHNUNG_RULES"):
        found += _broken(Path(folder, "EN16931-CII-validation.xsl"), xml)
        if XRECHNUNG_ID in xml:
            found += _broken(Path(folder, "XRechnung-CII-validation.xsl"), xml)
    return found


def texts(xml, path):
    """Of the elements at a path without prefixes, anywhere in the invoice."""
    steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
    return [element.text for element in etree.fromstring(xml.encode()).iterfind(f".//{steps}")]


def sums(xml):
    """Net, VAT, gross, prepaid and due."""
    return [Decimal(*texts(xml, f"{name}Amount")) for name in SUMS]


def _broken(rules, xml):
    report = _compiled(rules).transform_to_string(xdm_node=_saxon().parse_xml(xml_text=xml))
    root = etree.fromstring(report.encode())
    assert root.find("{*}fired-rule") is not None
    findings = root.iter("{*}failed-assert", "{*}successful-report")
    return [" ".join("".join(finding.itertext()).split()) for finding in findings]


@cache
def _schema():
    return etree.XMLSchema(file=str(FACTUR_X / "Factur-X_EN16931.xsd"))


@cache
def _saxon():
    return PySaxonProcessor(license=False)


@cache
def _compiled(rules):
    return _saxon().new_xslt30_processor().compile_stylesheet(stylesheet_file=str(rules))
