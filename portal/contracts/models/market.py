from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.models import Audited
from portal.contracts.models.move import Move
from portal.contracts.models.order import Order
from portal.contracts.models.supply import Supply
from portal.customers.models import User
from portal.documents.models import Document
from portal.tariffs.choices import Module


class MarketExport(models.Model):
    """Messages that went to the market communication provider in one file."""

    created_at = models.DateTimeField(_("created"))
    created_by = models.ForeignKey(
        User, models.PROTECT, related_name="+", verbose_name=_("exported by")
    )

    class Meta:
        verbose_name = _("export of market messages")
        verbose_name_plural = _("exports of market messages")

    def __str__(self) -> str:
        return text.instant(self.created_at)


class MarketMessage(Audited):
    """A message for a grid operator or an old supplier.

    A provider transmits it. We record its status and the answer.
    """

    class Kind(models.TextChoices):
        START = "start", _("Register the start of supply")
        END = "end", _("Register the end of supply")
        CANCEL_OLD = "cancel_old", _("Cancel with the old supplier")
        MODULE = "module", _("Change the §14a module")
        LEVY_RELIEF = "levy_relief", _("Report a levy exemption")
        SMART_METER = "smart_meter", _("Order a smart meter")

    class Status(models.TextChoices):
        HELD = "held", _("Held back")
        TO_SEND = "to_send", _("To be sent")
        SENT = "sent", _("Sent, no answer yet")
        CONFIRMED = "confirmed", _("Confirmed")
        REJECTED = "rejected", _("Rejected")
        VOID = "void", _("No longer needed")

    OPEN = (Status.TO_SEND, Status.SENT)

    supply = models.ForeignKey(
        Supply, models.PROTECT, related_name="market_messages", verbose_name=_("supply")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    status = models.CharField(_("status"), max_length=10, choices=Status, db_index=True)
    effective_date = models.DateField(_("as of"))
    is_move = models.BooleanField(_("because of a move"), default=False)
    module = models.CharField(_("§14a module"), max_length=4, choices=Module, blank=True)
    release_date = models.DateField(_("not before"))
    due_date = models.DateField(_("send by"))
    sent_date = models.DateField(_("sent"), null=True, blank=True)
    export = models.ForeignKey(
        MarketExport,
        models.PROTECT,
        null=True,
        editable=False,
        related_name="messages",
        verbose_name=_("export of market messages"),
    )
    answer_date = models.DateField(_("answered"), null=True, blank=True)
    answer = models.TextField(_("answer"), blank=True)
    # What the customer was last written about a request of theirs.
    letter = models.ForeignKey(
        Document, models.SET_NULL, null=True, editable=False, related_name="+"
    )

    class Meta:
        verbose_name = _("market message")
        verbose_name_plural = _("market messages")
        ordering = ["id"]

    def __str__(self) -> str:
        parts = (self.get_kind_display(), self.get_module_display(), text.day(self.effective_date))
        what = ", ".join(filter(None, parts))
        return f"{self.supply.contract.number}: {what}"

    @property
    def first_order(self) -> Order | None:
        """Return the order behind a first start, for what it says about the old supplier."""
        is_first = self.kind in (self.Kind.START, self.Kind.CANCEL_OLD) and not self.is_move
        return self.supply.contract.order if is_first else None

    @property
    def new_address(self) -> Move | None:
        """Return the latest move with a new address, if this message is about a move.

        The customer is reached there, even before our own post goes there.
        """
        moves = self.supply.contract.moves.all() if self.is_move else ()
        return max((move for move in moves if move.street), key=lambda move: move.pk, default=None)
