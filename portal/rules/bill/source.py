"""Reads typed values out of JSON, and names the place of whatever is malformed."""

import json
import re
import reprlib
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from portal.rules.messages import Message, Refusal

UNSIGNED = r"[0-9]{1,30}(?:\.[0-9]{1,60})?"
NUMBER = re.compile(rf"[+-]?{UNSIGNED}")
AMOUNTS = re.compile(rf"(?:{UNSIGNED};)*")
YEARS = range(1900, 3000)


def load(data: bytes) -> Any:
    """JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    try:
        return json.loads(data, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError:
        raise Refusal("The file is not Unicode text. Save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        raise Refusal(
            "The file is not valid JSON at line {line}, column {column}.",
            line=str(error.lineno),
            column=str(error.colno),
        ) from None
    except (ValueError, RecursionError):
        raise Refusal("The file is nested too deeply, or a number in it is too long.") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result = dict(pairs)
    if len(result) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise Refusal("The key {key} appears twice in one object.", key=key)
    return result


class Node:
    """A JSON value and its place in the document, such as `prices[2].rates[0].net`."""

    __slots__ = ("key", "parent", "value")

    def __init__(self, value: object, key: str | int, parent: "Node | None" = None) -> None:
        self.value = value
        self.key = key
        self.parent = parent

    @property
    def place(self) -> str:
        if self.parent is None:
            return str(self.key)
        if isinstance(self.key, int):
            return f"{self.parent.place}[{self.key}]"
        return f"{self.parent.place}.{self.key}" if self.parent.parent else self.key

    def expected(self, what: Message) -> Refusal:
        return Refusal(
            "{place}: expected {what}, found {found}.",
            place=self.place,
            what=what,
            found=reprlib.repr(self.value),
        )

    def get(self, key: str) -> "Node | None":
        """An optional key. Null counts as absent."""
        value = self._mapping().get(key)
        return None if value is None else Node(value, key, self)

    def __getitem__(self, key: str) -> "Node":
        node = Node(self._mapping().get(key), key, self)
        if node.value is None:
            raise Refusal("{place} is missing.", place=node.place)
        return node

    def entries(self, key: str) -> dict[str, "Node"]:
        """The members of an optional object."""
        node = self.get(key)
        return {name: node[name] for name in node._mapping()} if node else {}

    def each(self, key: str) -> list["Node"]:
        """The items of an optional list."""
        return node.items() if (node := self.get(key)) else []

    def flag(self, key: str) -> bool:
        return node.boolean() if (node := self.get(key)) else False

    def label(self, key: str) -> str:
        """An optional text."""
        return node.text() if (node := self.get(key)) and node.value != "" else ""

    def items(self) -> list["Node"]:
        return [Node(value, index, self) for index, value in enumerate(self._sequence())]

    def some(self) -> list["Node"]:
        if items := self.items():
            return items
        raise self.expected(Message("a list with at least one entry"))

    def text(self) -> str:
        if isinstance(self.value, str) and self.value.strip():
            return self.value
        raise self.expected(Message("a text"))

    def choice(self, options: Collection[str]) -> str:
        if isinstance(self.value, str) and self.value in options:
            return self.value
        raise self.expected(Message("one of {options}", options=", ".join(map(repr, options))))

    def boolean(self) -> bool:
        if isinstance(self.value, bool):
            return self.value
        raise self.expected(Message("true or false"))

    def integer(self, low: int, high: int) -> int:
        if type(self.value) is int and low <= self.value <= high:
            return self.value
        raise self.expected(Message("a whole number from {low} to {high}", low=low, high=high))

    def number(self) -> Decimal:
        if isinstance(self.value, str) and NUMBER.fullmatch(self.value):
            return Decimal(self.value)
        raise self.expected(Message("a decimal number in quotes, such as '12.5'"))

    def amount(self) -> Decimal:
        if (number := self.number()) >= 0:
            return number
        raise self.expected(Message("zero or more"))

    def amounts(self) -> tuple[Decimal, ...]:
        """A list of amounts, checked in one pass, since a year has 35,040 quarter hours."""
        values = self._sequence()
        with suppress(TypeError):
            joined = ";".join(values) + ";"
            if joined.count(";") == len(values) and AMOUNTS.fullmatch(joined):
                return tuple(map(Decimal, values))
        return tuple(item.amount() for item in self.items())

    def limit(self) -> date:
        """A day that only bounds something, so 9999-12-31 will do."""
        try:
            return date.fromisoformat(self.value if isinstance(self.value, str) else "")
        except ValueError:
            raise self.expected(Message("a date such as '2026-12-31'")) from None

    def day(self) -> date:
        if (day := self.limit()).year in YEARS:
            return day
        raise self.expected(Message("a date in the years 1900 to 2999"))

    def instant(self) -> datetime:
        with suppress(ValueError):
            instant = datetime.fromisoformat(self.value if isinstance(self.value, str) else "")
            if instant.tzinfo and instant.year in YEARS:
                return instant
        raise self.expected(Message("a time with its offset, such as '2026-01-01T00:00+01:00'"))

    def _mapping(self) -> Mapping[str, object]:
        if isinstance(self.value, (dict, Mapping)):
            return self.value
        raise self.expected(Message("a JSON object"))

    def _sequence(self) -> Sequence[Any]:
        if isinstance(self.value, (list, tuple)):
            return self.value
        raise self.expected(Message("a list"))
