"""Small cases in their JSON form."""

from decimal import Decimal

HEATING = ["170", "150", "130", "80", "40", "13.3", "13.3", "13.4", "30", "80", "120", "160"]


def case(*prices, first="2026-01-01", last="2026-12-31", **keys):
    if "intervals" not in keys:
        keys.setdefault("readings", [reading("2025-12-31", 0), reading("2026-12-31", 3650)])
    return {
        "period": {"first": first, "last": last},
        "vat": [{"from": "2007-01-01", "percent": "19"}],
        "prices": list(prices) or [price("30")],
        **keys,
    }


def price(rates, unit="ct/kWh", **keys):
    if isinstance(rates, str):
        rates = [{"from": "2000-01-01", "net": rates}]
    return {"name": "Preis", "kind": "supply", "unit": unit, "rates": rates, **keys}


def rows(key, values):
    return [{"from": day, key: value} for day, value in values.items()]


def reading(day, value, meter="A", register="ET", **keys):
    return {"meter": meter, "register": register, "date": day, "value": str(value), **keys}


def window(band, start, end, **keys):
    return {"band": band, "from": start, "to": end, **keys}


def nets(lines):
    return [str(line.net) for line in lines]


def decimals(*values):
    return [Decimal(value) for value in values]
