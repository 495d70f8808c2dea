from dataclasses import dataclass

from portal.rules.messages import Message


@dataclass(frozen=True, kw_only=True)
class Addressee:
    greeting: Message
    language: str
    email: str = ""
    lines: tuple[str, ...] = ()  # as they stand in the envelope's window
