"""Meter readings as people report them: what was typed, and whether it can be right."""

from portal.rules.readings.checking import Doubt, Entry, check_reading
from portal.rules.readings.parsing import parse_reading

__all__ = ["Doubt", "Entry", "check_reading", "parse_reading"]
