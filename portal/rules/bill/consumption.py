"""What a case consumed, whichever way it was measured."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from portal.rules.bill.case import Case
from portal.rules.bill.load_curve import LoadCurve
from portal.rules.bill.prices import Price
from portal.rules.bill.registers import Register, require_opening
from portal.rules.bill.result import Estimate, Usage
from portal.rules.bill.shares import Seasons, yearly_kwh
from portal.rules.messages import Refusal
from portal.rules.periods import Period


class Consumption:
    def __init__(self, case: Case) -> None:
        if bool(case.registers) == bool(case.intervals):
            raise Refusal("A case needs either 'readings' or 'intervals', and not both.")
        require_opening(case.registers, case.period)
        for price in case.prices:
            if price.register and price.register not in case.registers:
                raise Refusal(
                    "{name}: register {register} has no readings.",
                    name=price.name,
                    register=price.register,
                )
        seasons = Seasons(case.weights)
        self._case = case
        self._registers = [
            Register(dials, seasons=seasons, expected_kwh=case.expected_kwh)
            for dials in case.registers.values()
        ]
        self._curve = (
            LoadCurve(case.intervals, period=case.period, schedules=case.schedules)
            if case.intervals
            else None
        )
        self.kwh = self._curve.total(case.period) if self._curve else self._read(case.period)

    @cached_property
    def yearly_kwh(self) -> Fraction:
        return yearly_kwh(self.kwh, self._case.period, self._case.weights)

    def quantity(self, period: Period, price: Price) -> Decimal:
        if self._curve or price.band:
            return self._curve_for(price).quantity(period, price)
        return self._read(period, price.register)

    def spot_cost(self, period: Period, price: Price) -> Decimal:
        return self._curve_for(price).spot_cost(period, price, self._case.spot)

    def usage(self) -> tuple[Usage, ...]:
        usage = [each for register in self._registers for each in register.usage(self._case.period)]
        return tuple(sorted(usage, key=lambda each: each.opening.date))

    def estimates(self) -> tuple[Estimate, ...]:
        last = self._case.period.last
        return tuple(filter(None, (register.estimate(last) for register in self._registers)))

    def _read(self, period: Period, name: str = "") -> Decimal:
        parts = (each.consumption(period) for each in self._registers if name in ("", each.name))
        return sum(parts, Decimal(0))

    def _curve_for(self, price: Price) -> LoadCurve:
        if self._curve is None:
            raise Refusal("{name} needs quarter hours, but none were measured.", name=price.name)
        return self._curve
