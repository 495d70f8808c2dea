"""Plain copies of what a document shows, which no later change can reach."""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from typing import Any

from django.utils.functional import Promise

from portal.base.text import say
from portal.rules.messages import Message
from portal.rules.periods import Span

TAGS: dict[str, tuple[type, Callable[[str], Any]]] = {
    "$decimal": (Decimal, Decimal),
    "$instant": (datetime, datetime.fromisoformat),
    "$date": (date, date.fromisoformat),
}


def take(value: object) -> Any:
    """Dataclasses become dicts, and messages become text in the active language."""
    if isinstance(value, Enum):
        return value.value
    if value is None or isinstance(value, str | int | Decimal | date):
        return value
    if isinstance(value, Message | Promise | Span):
        return say(value)
    if is_dataclass(value):
        return {field.name: take(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): take(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [take(item) for item in value]
    raise TypeError(f"a snapshot holds plain values, not {type(value).__name__}")


class Encoder(json.JSONEncoder):
    def default(self, value: Any) -> Any:
        for tag, (kind, _read) in TAGS.items():
            if isinstance(value, kind):
                return {tag: str(value)}
        return super().default(value)


class Decoder(json.JSONDecoder):
    def __init__(self, **options: Any) -> None:
        super().__init__(object_hook=self._untag, **options)

    @staticmethod
    def _untag(item: dict[str, Any]) -> Any:
        tag = next(iter(item), "")
        return TAGS[tag][1](item[tag]) if tag in TAGS else item
