"""Walks an MSCONS interchange, and gives each quantity with its meter, OBIS code and dates."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from portal.formats.energy.edifact import Segment, segments
from portal.formats.energy.meters import meter_at
from portal.formats.results import MeterId
from portal.formats.text import excerpt, tidy
from portal.rules.messages import Message, Refusal


@dataclass(slots=True, kw_only=True)
class Quantity:
    """A QTY segment with what the segments around it say."""

    segment: Segment
    message: int
    meter: MeterId
    product: str
    location_dates: dict[str, str]
    dates: dict[str, str] = field(default_factory=dict)


def quantities(text: str, warnings: list[Message]) -> Iterator[Quantity]:
    meter, product, message, unclosed = MeterId(), "", 0, set()
    location_dates: dict[str, str] = {}
    pending = None
    for segment in segments(text):
        tag = segment.tag
        if pending and tag not in ("DTM", "STS"):
            yield pending
            pending = None
        if tag == "DTM":
            (pending.dates if pending else location_dates)[segment.get(1)] = segment.get(1, 1)
        elif tag == "QTY":
            pending = Quantity(
                segment=segment,
                message=message,
                meter=meter,
                product=product,
                location_dates=location_dates,
            )
        elif tag == "LIN":
            product = ""
        elif tag == "PIA" and segment.get(1) == "5":
            product = ":".join(filter(None, [segment.get(2), segment.get(2, 1)]))
        elif tag == "LOC" and segment.get(1) == "172":
            meter, location_dates = meter_at(tidy(segment.get(2) or segment.get(2, 3))), {}
        elif tag == "RFF" and segment.get(1) == "MG":
            meter = replace(meter, number=tidy(segment.get(1, 1)))
        elif tag == "BGM" and segment.get(3) == "1":
            raise Refusal("This MSCONS message cancels earlier values. Please do that by hand.")
        elif tag in ("UNB", "UNH"):
            if tag in unclosed:
                break
            if tag == "UNH" and segment.get(2) != "MSCONS":
                raise Refusal("The message is {kind}, not MSCONS.", kind=excerpt(segment.get(2)))
            unclosed.add(tag)
            meter, product, message, location_dates = MeterId(), "", segment.number, {}
        elif tag in ("UNZ", "UNT"):
            unclosed.discard("UNB" if tag == "UNZ" else "UNH")
            if tag == "UNT" and segment.get(1).lstrip("0") != str(segment.number - message + 1):
                warnings.append(
                    Message(
                        "The message that ends in segment {number} has another length than it "
                        "states.",
                        number=segment.number,
                    )
                )
    if unclosed or pending:
        raise Refusal("The MSCONS file is cut off. Please ask for it again.")
