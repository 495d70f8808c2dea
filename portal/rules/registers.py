"""What a meter's registers count, and the time bands of §14a EnWG, which only look the same.

Both are stored as their plain strings, and a member equals its string.
"""

from enum import StrEnum


class RegisterRole(StrEnum):
    """What a register counts. Its OBIS code does not tell: 1.8.1 is NT at some operators."""

    ET = "ET"  # Eintarif: all day
    HT = "HT"  # Hochtarif
    NT = "NT"  # Niedertarif


SINGLE_RATE = (RegisterRole.ET,)
TWO_RATES = (RegisterRole.HT, RegisterRole.NT)


class Band(StrEnum):
    """The grid charge's level at a time of day, under Module 3."""

    HT = "HT"  # high
    ST = "ST"  # standard
    NT = "NT"  # low
