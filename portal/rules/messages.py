"""Words for people, kept apart from their values so that the edge can translate them."""


class Message:
    """An English `str.format` template and its values. `portal.base.text.say` translates it."""

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        return self.template.format(**self.values)

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))


def in_euros(amount: object) -> Message:
    return Message("{amount} €", amount=amount)


class Refusal(Exception):
    """What was asked cannot be done, for a cause that a person can act on."""

    def __init__(self, cause: str | Message, /, **values: object) -> None:
        self.message = cause if isinstance(cause, Message) else Message(cause, **values)
        super().__init__(self.message)
