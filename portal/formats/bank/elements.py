"""Values out of ISO 20022 XML, whatever the version."""

import re
from datetime import date
from decimal import Decimal
from typing import cast

from lxml import etree

from portal.formats.bank.days import bank_day
from portal.formats.tables.habits import Habits
from portal.formats.text import excerpt, tidy
from portal.rules.messages import Message, Refusal
from portal.rules.money import cents

Element = etree._Element

DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
AMOUNT = re.compile(r"\+?([0-9]{1,15}\.?[0-9]{,5}|\.[0-9]{1,5})")
LONGEST_TEXT = 10_000
SIGNS = {"CRDT": 1, "DBIT": -1}


def parse(text: str) -> Element:
    """The document with its namespaces dropped, since they differ only in the version."""
    if "<!DOCTYPE" in text:
        raise Refusal("The file is a web page, or XML with a DOCTYPE, and not a bank statement.")
    # The text is decoded already, so what it declares no longer holds.
    if declaration := DECLARATION.match(text):
        text = text[declaration.end() :]
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode(), parser)
        for element in root.iter(etree.Element):
            element.tag = element.tag.rpartition("}")[2]
    except (etree.XMLSyntaxError, ValueError) as error:
        line = getattr(error, "lineno", None) or 1
        raise Refusal("The XML is damaged or cut off in line {line}.", line=line) from None
    return root


class Fields:
    """The leaves below an element by path, collected in one pass."""

    def __init__(self, element: Element | None, *, skip: str = "") -> None:
        self._leaves: dict[str, list[str]] = {}
        self._currencies: dict[str, str] = {}
        self.line = 0
        if element is not None:
            self.line = cast(int, element.sourceline)
            self._collect(element, "", skip)

    def _collect(self, parent: Element, prefix: str, skip: str) -> None:
        for child in parent:
            if child.tag == skip:
                continue
            if len(child):
                self._collect(child, f"{prefix}{child.tag}/", skip)
                continue
            text = child.text or ""
            if len(text) > LONGEST_TEXT:
                raise self.fault(Message("A text is far longer than the format allows."))
            self._leaves.setdefault(prefix + child.tag, []).append(tidy(text))
            if child.tag == "Amt":
                self._currencies[prefix + child.tag] = child.get("Ccy", "EUR").strip().upper()

    def has(self, branch: str) -> bool:
        return any(path.startswith(branch) for path in self._leaves)

    def texts(self, path: str) -> list[str]:
        return list(filter(None, self._leaves.get(path, ())))

    def text(self, *paths: str) -> str:
        """The first of these that is filled."""
        for path in paths:
            if path in self._leaves and self._leaves[path][0]:
                return self._leaves[path][0]
        return ""

    def currency(self, path: str) -> str:
        return self._currencies[path]

    def amount(self, *paths: str) -> Decimal | None:
        """The sum of the amounts at the first of these paths that has any."""
        for path in paths:
            if texts := self.texts(path):
                return sum(map(self._decimal, texts), Decimal(0))
        return None

    def _decimal(self, text: str) -> Decimal:
        if not AMOUNT.fullmatch(text):
            raise self.fault(Message("“{value}” is not a number.", value=excerpt(text)))
        value = Decimal(text)
        return cents(value) if value == cents(value) else value

    def sign(self) -> int | None:
        return SIGNS.get(self.text("CdtDbtInd").upper())

    def signed_amount(self) -> Decimal:
        amount, sign = self.amount("Amt"), self.sign()
        if amount is None or sign is None:
            raise self.fault(Message("The amount is missing, or whether it is credit or debit."))
        return sign * amount

    def day(self, branch: str) -> date | None:
        if not (text := self.text(f"{branch}/Dt", f"{branch}/DtTm")):
            return None
        try:
            # The day as the bank wrote it, whatever time and zone follow.
            return bank_day(text[:10], Habits())
        except Refusal as refusal:
            raise self.fault(refusal.message) from None

    def fault(self, cause: Message) -> Refusal:
        return Refusal("Line {line}: {cause}", line=self.line, cause=cause)
