"""The file's form. Fields have the models' names, and numbers are text so that they stay exact."""

import json
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import Field, Model

from portal.formats.text import decode, excerpt
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import PriceSheet, Tariff

FORMAT, VERSION = "portal-tariff", 1
LARGEST_BYTES = 20_000_000
LOCAL = ("id", "is_frozen", "is_offered")  # each installation's own business
PADDING = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"  # white space and byte-order marks


@dataclass(frozen=True)
class TariffFile:
    tariff: object
    warnings: tuple[Message, ...] = ()


def plain_fields(model: type[Model]) -> list["Field[Any, Any]"]:
    return [each for each in model._meta.fields if not (each.is_relation or each.name in LOCAL)]


def export(tariff: Tariff) -> str:
    schedule = tariff.fee_schedule
    content = _plain(tariff) | {
        "grid_areas": [area.name for area in tariff.grid_areas.all()],
        "weights": tariff.weights and _plain(tariff.weights),
        "fuel_product": tariff.fuel_product and _plain(tariff.fuel_product),
        "fee_schedule": schedule
        and _plain(schedule) | {"fees": [_plain(fee) for fee in schedule.fees.all()]},
        "terms": [
            _plain(terms) | {"conditions": _plain(terms.conditions)}
            for terms in tariff.terms.order_by("valid_from")
        ],
        "sheets": [_sheet(sheet) for sheet in tariff.sheets.order_by("valid_from")],
    }
    whole = {"format": FORMAT, "version": VERSION, "tariff": content}
    return json.dumps(whole, default=str, ensure_ascii=False, indent=2) + "\n"


def looks_like_one(data: bytes) -> bool:
    """An MT940 file may open with a brace too, but no quotation mark follows it."""
    return data[:200].translate(None, PADDING).startswith(b'{"')


def parse(data: bytes) -> TariffFile:
    if len(data) > LARGEST_BYTES:
        raise Refusal("This is not a tariff file.")
    warnings: list[Message] = []
    try:
        whole = json.loads(decode(data, warnings), parse_float=Decimal, parse_int=Decimal)
    except json.JSONDecodeError as error:
        raise Refusal("The file is not valid JSON: see line {line}.", line=error.lineno) from None
    except (RecursionError, ArithmeticError):
        raise Refusal("This is not a tariff file.") from None
    if not isinstance(whole, dict) or whole.get("format") != FORMAT:
        raise Refusal("This is not a tariff file.")
    if str(whole.get("version")) != str(VERSION):
        raise Refusal(
            "The tariff file has version {version}, and this portal reads version {known}.",
            version=excerpt(whole.get("version")),
            known=VERSION,
        )
    return TariffFile(whole.get("tariff"), tuple(warnings))


def _sheet(sheet: PriceSheet) -> dict[str, object]:
    return _plain(sheet) | {
        "on_top": [charge.code for charge in sheet.on_top.all()],
        "prices": [
            _plain(price) | {"grid_area": price.grid_area and price.grid_area.name}
            for price in sheet.prices.all()
        ],
        "high_rate_times": [_plain(times) for times in sheet.high_rate_times.all()],
    }


def _plain(row: Model) -> dict[str, object]:
    return {field.name: getattr(row, field.name) for field in plain_fields(type(row))}
