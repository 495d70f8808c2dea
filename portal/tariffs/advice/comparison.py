"""A year's cost under each module, and where the order changes."""

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from portal.rules import bill, money
from portal.rules.load import curves, shapes
from portal.rules.load.curves import Curve
from portal.rules.messages import Message, Refusal
from portal.rules.registers import Band
from portal.tariffs import timing
from portal.tariffs.advice import variants
from portal.tariffs.advice.loads import Load
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Module
from portal.tariffs.sites import Stretch

LEAST_KWH, MOST_KWH = Decimal(300), Decimal(15_000)
STEP_KWH = 50
CLOSE_ENOUGH = Decimal("0.10")  # euros a year
MOST_GUESSES = 6


@dataclass(frozen=True)
class Flip:
    """From about this much for the device, up or down, another module is the cheapest."""

    kwh: Decimal
    module: str
    is_above: bool


class Comparison:
    def __init__(
        self, stretches: Sequence[Stretch], load: Load, catalog: Catalog, *, is_heat_pump: bool
    ) -> None:
        self.load = load
        self.variants: dict[str, variants.Variant] = {}
        self.obstacles: dict[str, Message] = {}  # why a module cannot be priced
        for module in Module.values:
            try:
                self.variants[module] = variants.variant(
                    module, stretches, catalog, is_heat_pump=is_heat_pump
                )
            except Refusal as refusal:
                if module in (Module.NONE, Module.FLAT):
                    raise
                self.obstacles[module] = refusal.message
        self._costs: dict[tuple[str, Decimal], Decimal] = {}
        self._curves: dict[Decimal, tuple[Curve, Curve]] = {}

    @cached_property
    def costs(self) -> dict[str, Decimal]:
        """Gross, by module."""
        return {module: self._cost(module, self.load.device_kwh) for module in self.variants}

    @property
    def cheapest(self) -> str:
        """Module 1 never costs more than none, and wins a tie."""
        return min(self._choices, key=self.costs.__getitem__)

    @property
    def schedule(self) -> bill.Schedule | None:
        """Module 3's windows."""
        variant = self.variants.get(Module.TIME_VARIABLE)
        return variant.case.schedules[timing.GRID] if variant else None

    def cost_if_shifted(self, percent: int) -> Decimal | None:
        """Under Module 3, with this part of the device's load moved into the low band."""
        if self.schedule is None:
            return None
        device, _whole = self._device_and_whole(self.load.device_kwh)
        moved = curves.shifted(device, self.load.year, self.schedule, into=Band.NT, percent=percent)
        return variants.billed(
            self.variants[Module.TIME_VARIABLE].case, self._with_household(moved)
        )

    def flips(self) -> Iterator[Flip]:
        now = self.load.device_kwh
        for end in (min(LEAST_KWH, now), max(MOST_KWH, 2 * now)):
            own = self._cost(self.cheapest, end)
            found = [
                Flip(self._crossing(rival, now, end), rival, is_above=end > now)
                for rival in self._choices
                if self._cost(rival, end) < own
            ]
            if found:
                yield min(found, key=lambda flip: abs(flip.kwh - now))

    def _crossing(self, rival: str, ours: Decimal, theirs: Decimal) -> Decimal:
        """Costs are straight lines with few bends, so a secant meets the crossing at once."""

        def lead(kwh: Decimal) -> Decimal:
            return self._cost(rival, kwh) - self._cost(self.cheapest, kwh)

        before, guess = theirs, ours
        for _ in range(MOST_GUESSES):
            slope = (lead(guess) - lead(before)) / (guess - before)
            aim = guess - lead(guess) / slope if slope else None
            if aim is None or not min(ours, theirs) <= aim <= max(ours, theirs):
                aim = (ours + theirs) / 2
            before, guess = guess, money.rounded(aim)
            if abs(guess - before) < STEP_KWH // 5 or abs(lead(guess)) <= CLOSE_ENOUGH:
                break
            ours, theirs = (guess, theirs) if lead(guess) > 0 else (ours, guess)
        return money.rounded(guess / STEP_KWH) * STEP_KWH

    @property
    def _choices(self) -> list[str]:
        return [module for module in self.variants if module != Module.NONE]

    def _cost(self, module: str, device_kwh: Decimal) -> Decimal:
        if (module, device_kwh) not in self._costs:
            variant, (device, whole) = self.variants[module], self._device_and_whole(device_kwh)
            self._costs[module, device_kwh] = (
                variants.billed(variant.case, device) + self._household_alone
                if variant.household_case
                else variants.billed(variant.case, whole)
            )
        return self._costs[module, device_kwh]

    def _device_and_whole(self, device_kwh: Decimal) -> tuple[Curve, Curve]:
        if device_kwh not in self._curves:
            device = shapes.scaled(self.load.device_shape, device_kwh)
            self._curves[device_kwh] = device, self._with_household(device)
        return self._curves[device_kwh]

    def _with_household(self, device: Curve) -> Curve:
        return tuple(map(operator.add, self.load.household, device))

    @cached_property
    def _household_alone(self) -> Decimal:
        case = self.variants[Module.PERCENTAGE].household_case
        return variants.billed(case, self.load.household) if case else money.ZERO
