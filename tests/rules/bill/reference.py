"""The rules once more: day by day, in fractions, sharing no code with the calculator."""

from calendar import isleap, monthrange
from collections import defaultdict
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction as F
from itertools import groupby, pairwise
from zoneinfo import ZoneInfo

DAY = timedelta(days=1)
iso = date.fromisoformat


def nearest(value, step=1):
    return int(abs(value) / step + F(1, 2)) * step * (-1 if value < 0 else 1)


def cent(value):
    return nearest(value, F(1, 100))


def days(first, last):
    return [first + DAY * n for n in range((last - first).days + 1)]


def row_on(rows, day):
    row = max((r for r in rows if iso(r["from"]) <= day), key=lambda r: r["from"], default=None)
    return row if row and day <= iso(row.get("until", "9999-12-31")) else None


def share(case, first, last):
    if "weights" not in case:
        return F(len(days(first, last)), 365)
    weights = [F(weight) for weight in case["weights"]]
    each = (weights[d.month - 1] / monthrange(d.year, d.month)[1] for d in days(first, last))
    return sum(each) / sum(weights)


def state(case, register, day):
    readings = [r for r in case["readings"] if r["register"] == register]
    readings.sort(key=lambda r: (r["meter"], r["date"]))
    total = 0
    for a, b in pairwise(readings):
        start, end = iso(a["date"]), iso(b["date"])
        if a["meter"] != b["meter"] or day <= start:
            continue
        meter = case["meters"][a["meter"]]
        whole = (F(b["value"]) - F(a["value"])) % 10 ** meter["digits"] * F(meter["factor"])
        if day < end:
            part = share(case, start + DAY, day) / share(case, start + DAY, end)
            whole = min(whole, nearest(whole * part))
        total += whole
    earliest, latest = iso(readings[0]["date"]), iso(readings[-1]["date"])
    if day > latest:
        history = share(case, earliest + DAY, latest)
        yearly = total / history if history >= F(1, 4) else F(case["expected_kwh"][register])
        total += nearest(yearly * share(case, latest + DAY, day))
    return total


def band_at(schedule, clock):
    day, time = f"{clock:%Y-%m-%d}", f"{clock:%H:%M}"
    for w in schedule["windows"]:
        after, before = time >= w["from"], time < w["to"]
        if (
            ((after and before) if w["from"] < w["to"] else (after or before))
            and clock.month in w.get("months", range(13))
            and clock.isoweekday() in w.get("weekdays", range(8))
            and w.get("since", day) <= day <= w.get("until", day)
        ):
            return w["band"]
    return schedule["default"]


def quantity(case, price, first, last):
    if "readings" in case:
        names = {price.get("register", r["register"]) for r in case["readings"]}
        return sum(state(case, name, last) - state(case, name, first - DAY) for name in names)
    start, total = datetime.fromisoformat(case["intervals"]["start"]).astimezone(UTC), 0
    for n, kwh in enumerate(case["intervals"]["kwh"]):
        clock = (start + timedelta(minutes=15 * n)).astimezone(ZoneInfo("Europe/Berlin"))
        if first <= clock.date() <= last and (
            "band" not in price
            or band_at(case["schedules"][price["schedule"]], clock) == price["band"]
        ):
            total += F(kwh)
    return total


def bill(case):
    """The kWh, the lines that are not zero as (name, included, net), and the gross."""
    first, last = iso(case["period"]["first"]), iso(case["period"]["last"])
    kwh, after = quantity(case, {}, first, last), last + DAY
    is_year = (after.year - 1, after.month, after.day) == (first.year, first.month, first.day)
    is_year |= f"{first:%m%d}" == "0229" and after == date(first.year + 1, 3, 1)
    yearly = kwh if is_year else kwh / share(case, first, last)

    def rate_on(price, day):
        row = row_on(price["rates"], day)
        reached = [tier for tier in row.get("tiers", []) if F(tier["from_kwh"]) <= yearly]
        return F(max(reached, key=lambda tier: F(tier["from_kwh"]), default=row)["net"])

    def section_of(day):
        module = (row_on(case["modules"], day) or {"module": "none"})["module"]
        return module, F(row_on(case["vat"], last if case["vat_at_period_end"] else day)["percent"])

    lines, taxed = [], defaultdict(F)
    for (module, percent), group in groupby(days(first, last), section_of):
        section, found = list(group), []
        for price in case["prices"]:
            if module not in price.get("modules", [module]):
                continue
            for rate, members in groupby(section, lambda day, price=price: rate_on(price, day)):
                run = list(members)
                if price["unit"] == "ct/kWh":
                    net = quantity(case, price, run[0], run[-1]) * rate / 100
                elif price["unit"] == "EUR/year":
                    net = sum(rate / (365 + isleap(day.year)) for day in run)
                elif price["unit"] == "EUR/month":
                    net = sum(rate / monthrange(day.year, day.month)[1] for day in run)
                else:
                    net = rate if last in run else 0
                found.append((price, cent(net)))
        grid = sum(net for price, net in found if price["kind"].startswith("grid"))
        reductions = [price for price, _ in found if price["kind"] == "grid_reduction"]
        if reductions and grid < 0:
            found.append((reductions[0], -grid))
        for price, net in found:
            lines.append((price["name"], price.get("included", False), net))
            taxed[percent] += 0 if price.get("included") else net
    gross = sum(net + cent(net * percent / 100) for percent, net in taxed.items())
    return kwh, sorted(line for line in lines if line[2]), gross
