"""A typed meter state, in which a point or a comma may group thousands or mark decimals."""

import re
from decimal import Decimal

from portal.rules.messages import Refusal

MOST_DIGITS = 9
MOST_DECIMALS = 3

NUMBER = re.compile(
    r"""
    (?P<whole> [0-9]{1,3} (?P<group>[., '’]) [0-9]{3} (?: (?P=group) [0-9]{3} )* | [0-9]+ )
    (?: (?!(?P=group)) [.,] (?P<decimals>[0-9]*) )?
    """,
    re.VERBOSE,
)
EITHER_WAY = re.compile(r"[0-9]{1,3}[.,][0-9]{3}")


def parse_reading(text: str, *, last_value: Decimal | None) -> Decimal:
    typed = " ".join(text.lower().split()).removesuffix("kwh").strip()
    typed = re.sub(r" ?([.,]) ?", r"\1", typed)
    if not typed:
        raise Refusal("Please enter the number that your meter shows.")
    if EITHER_WAY.fullmatch(typed):
        return _thousands_or_decimals(typed, last_value)
    number = NUMBER.fullmatch(typed)
    if not number:
        raise Refusal(
            "We cannot read this as a meter reading. Please enter only the digits before the "
            "decimal mark, for example 12345."
        )
    whole, decimals = re.sub("[^0-9]", "", number["whole"]), number["decimals"] or ""
    if len(whole.lstrip("0")) > MOST_DIGITS:
        raise Refusal("This number is too long for a meter reading. Is it the meter's number?")
    if len(decimals) > MOST_DECIMALS:
        raise Refusal("There are too many digits after the decimal mark. You can leave them out.")
    return Decimal(f"{whole}.{decimals}")


def _thousands_or_decimals(typed: str, last_value: Decimal | None) -> Decimal:
    small = Decimal(typed.replace(",", "."))
    large = Decimal(re.sub("[.,]", "", typed))
    if small < 1 and typed[1] in ".,":  # nobody groups thousands after a lone zero
        return small
    # A meter does not run backwards. With nothing to go by, a point is the German thousands mark.
    if "." in typed if last_value is None else small < last_value:
        return large
    raise Refusal(
        "Do you mean {large} or about {small}? Please enter only the digits before the decimal "
        "mark, with no point or comma.",
        large=str(large),
        small=str(int(small)),
    )
