"""A year's cost under each module, and where the order changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from portal.rules import bill, money
from portal.rules.load import curves, shapes
from portal.rules.load.curves import Curve
from portal.rules.messages import Message, Refusal
from portal.tariffs import timing
from portal.tariffs.advice import variants
from portal.tariffs.advice.loads import Load
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Band, Module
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
        self._costs: dict[Decimal, dict[str, Decimal]] = {}

    @cached_property
    def costs(self) -> dict[str, Decimal]:
        """Gross, by module."""
        costs = self._bill(self._device, list(self.variants))
        self._costs[self.load.device_kwh] = {
            module: cost for module, cost in costs.items() if module != Module.NONE
        }
        return costs

    @property
    def cheapest(self) -> str:
        """Module 1 never costs more than none, and wins a tie."""
        modules = (module for module in self.costs if module != Module.NONE)
        return min(modules, key=self.costs.__getitem__)

    @property
    def schedule(self) -> bill.Schedule | None:
        """Module 3's windows."""
        variant = self.variants.get(Module.TIME_VARIABLE)
        return variant.case.schedules[timing.GRID] if variant else None

    def cost_if_shifted(self, percent: int) -> Decimal | None:
        """Under Module 3, with this part of the device's load moved into the low band."""
        if self.schedule is None:
            return None
        device = curves.shifted(
            self._device, self.load.year, self.schedule, into=Band.NT, percent=percent
        )
        return self._bill(device, [Module.TIME_VARIABLE])[Module.TIME_VARIABLE]

    def flips(self) -> Iterator[Flip]:
        now = self.load.device_kwh
        for end in (min(LEAST_KWH, now), max(MOST_KWH, 2 * now)):
            if self._lead(end) < 0:
                yield self._flip(now, end)

    def _flip(self, ours: Decimal, theirs: Decimal) -> Flip:
        """Costs are straight lines with few bends, so a secant meets the crossing at once."""
        is_above, before, guess = theirs > ours, theirs, ours
        for _ in range(MOST_GUESSES):
            slope = (self._lead(guess) - self._lead(before)) / (guess - before)
            aim = guess - self._lead(guess) / slope if slope else guess
            if not min(ours, theirs) <= aim <= max(ours, theirs):
                aim = (ours + theirs) / 2
            before, guess = guess, money.rounded(aim)
            if abs(guess - before) < 1 or abs(self._lead(guess)) <= CLOSE_ENOUGH:
                break
            ours, theirs = (guess, theirs) if self._lead(guess) > 0 else (ours, guess)
        rivals = self._rivals(guess)
        kwh = money.rounded(guess / STEP_KWH) * STEP_KWH
        return Flip(kwh, min(rivals, key=rivals.__getitem__), is_above)

    def _lead(self, device_kwh: Decimal) -> Decimal:
        """By how much today's cheapest module beats the others at this consumption."""
        rivals = self._rivals(device_kwh)
        own = self._costs[device_kwh][self.cheapest]
        return min(rivals.values(), default=own) - own

    def _rivals(self, device_kwh: Decimal) -> dict[str, Decimal]:
        cheapest = self.cheapest
        if device_kwh not in self._costs:
            modules = [module for module in self.variants if module != Module.NONE]
            device = shapes.scaled(self.load.device_shape, device_kwh)
            self._costs[device_kwh] = self._bill(device, modules)
        return {name: cost for name, cost in self._costs[device_kwh].items() if name != cheapest}

    def _bill(self, device: Curve, modules: Sequence[str]) -> dict[str, Decimal]:
        whole = tuple(map(Decimal.__add__, self.load.household, device))
        return {
            module: variants.billed(variant.case, device) + self._household_alone
            if (variant := self.variants[module]).household_case
            else variants.billed(variant.case, whole)
            for module in modules
        }

    @cached_property
    def _device(self) -> Curve:
        return shapes.scaled(self.load.device_shape, self.load.device_kwh)

    @cached_property
    def _household_alone(self) -> Decimal:
        case = self.variants[Module.PERCENTAGE].household_case
        return variants.billed(case, self.load.household) if case else money.ZERO
