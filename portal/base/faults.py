"""What a check of `verify` finds."""

from django.db.models import Model

from portal.rules.messages import Message


class Fault(Message):
    """A message that also names the row that is wrong, so that staff can be led to it.

    `detail` tells apart the faults that one check finds in one row. Keep personal data out of it.
    """

    def __init__(self, subject: Model, message: Message, *, detail: object = "") -> None:
        super().__init__(message.template, **message.values)
        self.subject = subject
        self.key = f"{key_prefix(subject)}{detail}"


def key_prefix(subject: Model) -> str:
    """Return what the keys of all faults in this row begin with."""
    return f"{subject._meta.label_lower}:{subject.pk}:"
