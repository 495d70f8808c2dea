"""Read the calculator's result back from the document of an issued bill."""

from collections.abc import Mapping
from typing import Any

from portal.rules.bill import Bill, BillLine, Estimate, State, Usage, VatGroup
from portal.rules.periods import Period


def result_in(content: Mapping[str, Any]) -> Bill:
    plain = content["bill"]
    parts = {
        "period": Period(**plain["period"]),
        "lines": tuple(map(_line, plain["lines"])),
        "included": tuple(map(_line, plain["included"])),
        "vat_groups": tuple(VatGroup(**group) for group in plain["vat_groups"]),
        "usage": tuple(map(_usage, plain["usage"])),
        "estimates": tuple(Estimate(**estimate) for estimate in plain["estimates"]),
    }
    return Bill(**plain | parts)


def _line(plain: dict[str, Any]) -> BillLine:
    return BillLine(**plain | {"period": Period(**plain["period"])})


def _usage(plain: dict[str, Any]) -> Usage:
    return Usage(**plain | {end: State(**plain[end]) for end in ("opening", "closing")})
