"""All that can happen to a life or a town. Importing a module enters its events in `KINDS`."""

from tests.simulation.events import arrears, contracts, meters, money, towns
from tests.simulation.events.kinds import KINDS

__all__ = ["KINDS", "arrears", "contracts", "meters", "money", "towns"]
