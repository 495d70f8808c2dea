from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.models import Audited
from portal.contracts.models.supply import Supply


class MarketMessage(Audited):
    """What a grid operator or an old supplier must be told. Others carry it; we keep the score."""

    class Kind(models.TextChoices):
        START = "start", _("Register the start of supply")
        END = "end", _("Register the end of supply")
        CANCEL_OLD = "cancel_old", _("Cancel with the old supplier")

    class Status(models.TextChoices):
        HELD = "held", _("Held back")
        TO_SEND = "to_send", _("To be sent")
        SENT = "sent", _("Sent, no answer yet")
        CONFIRMED = "confirmed", _("Confirmed")
        REJECTED = "rejected", _("Rejected")
        VOID = "void", _("No longer needed")

    supply = models.ForeignKey(
        Supply, models.PROTECT, related_name="market_messages", verbose_name=_("supply")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    status = models.CharField(_("status"), max_length=10, choices=Status, db_index=True)
    effective_date = models.DateField(_("as of"))
    is_move = models.BooleanField(_("because of a move"), default=False)
    release_date = models.DateField(_("not before"))
    due_date = models.DateField(_("send by"))
    sent_date = models.DateField(_("sent"), null=True, blank=True)
    answer_date = models.DateField(_("answered"), null=True, blank=True)
    answer = models.TextField(_("answer"), blank=True)

    class Meta:
        verbose_name = _("market message")
        verbose_name_plural = _("market messages")
        ordering = ["id"]

    def __str__(self) -> str:
        what = f"{self.get_kind_display()}, {text.day(self.effective_date)}"
        return f"{self.supply.contract.number}: {what}"
