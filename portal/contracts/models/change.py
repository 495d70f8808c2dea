from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.fields import MoneyField, SnapshotField
from portal.base.models import Audited
from portal.contracts.models.contract import Contract
from portal.documents.models import Document
from portal.tariffs.models import PriceSheet, Tariff, Terms


class Change(Audited):
    """New prices, new terms or a new supplier, for all contracts of a tariff."""

    class Kind(models.TextChoices):
        PRICE = "price", _("New price sheet")
        PASSED_THROUGH = "passed_through_rise", _("Higher passed-through parts")
        TERMS = "terms", _("New terms")
        TRANSFER = "transfer", _("Transfer to another supplier")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    tariff = models.ForeignKey(Tariff, models.PROTECT, related_name="+", verbose_name=_("tariff"))
    sheet = models.ForeignKey(
        PriceSheet,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("new price sheet"),
    )
    terms = models.ForeignKey(
        Terms, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("new terms")
    )
    new_supplier = models.CharField(_("new supplier, with address"), max_length=200, blank=True)
    wished_date = models.DateField(
        _("from"), help_text=_("A contract that cannot change by then follows as soon as it can.")
    )
    reason = models.TextField(
        _("cause and preconditions"),
        help_text=_("The letter must say why, and under which clause (§41(5) EnWG)."),
    )
    reason_en = models.TextField(_("cause in English"), blank=True)
    released_date = models.DateField(_("released"), null=True, editable=False)

    class Meta:
        verbose_name = _("change of price or terms")
        verbose_name_plural = _("changes of price or terms")

    def __str__(self) -> str:
        return f"{self.tariff}: {self.get_kind_display()} ({text.day(self.wished_date)})"

    @property
    def is_about_prices(self) -> bool:
        return self.kind in (self.Kind.PRICE, self.Kind.PASSED_THROUGH)

    def clean(self) -> None:
        kinds = self.Kind
        needed = {kinds.PRICE: "sheet", kinds.TERMS: "terms", kinds.TRANSFER: "new_supplier"}
        for kind, field in needed.items():
            value = getattr(self, field)
            if bool(value) != (self.kind == kind):
                message = _("Fill this in for “%(kind)s”, and only then.") % {"kind": kind.label}
                raise ValidationError({field: message})
            if getattr(value, "tariff_id", self.tariff_id) != self.tariff_id:
                raise ValidationError({field: _("This belongs to another tariff.")})


class Notice(models.Model):
    """One contract's letter about a change. The change binds only once that has left in time."""

    class Status(models.TextChoices):
        PLANNED = "planned", _("Planned")
        WRITTEN = "written", _("Written, not yet out")
        BINDING = "binding", _("Sent in time")
        DROPPED = "dropped", _("Does not apply")

    class DropReason(models.TextChoices):
        """Why a notice is dropped, where the reason can go away again."""

        CONTRACT_ENDS = "contract_ends"
        CANCELLED = "cancelled"  # over this change

    TOLD = (Status.WRITTEN, Status.BINDING)

    change = models.ForeignKey(
        Change, models.PROTECT, related_name="notices", verbose_name=_("announced change")
    )
    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="notices", verbose_name=_("contract")
    )
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.PLANNED)
    effective_date = models.DateField(_("from"))
    send_by_date = models.DateField(_("send by"))
    by_post = models.BooleanField(_("by post"))
    yearly_before = MoneyField(_("a year, before"), null=True)
    yearly_after = MoneyField(_("a year, after"), null=True)
    # What the letter told: the passed-through rates on file, and each supply's instalments.
    last_rate_id = models.PositiveBigIntegerField(null=True)
    instalments = SnapshotField(default=dict)
    instalments_before = SnapshotField(default=dict)
    drop_reason = models.CharField(max_length=15, choices=DropReason, blank=True)
    cause_de = models.TextField(blank=True)  # why it does not apply
    cause_en = models.TextField(blank=True)
    document = models.OneToOneField(
        Document, models.PROTECT, null=True, related_name="+", verbose_name=_("letter")
    )

    class Meta:
        verbose_name = _("notice of a change")
        verbose_name_plural = _("notices of changes")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(name="one_notice_a_change", fields=["change", "contract"])
        ]
        indexes = [models.Index(name="notices_to_see_to", fields=["status", "send_by_date"])]

    def __str__(self) -> str:
        return f"{self.contract}: {text.day(self.effective_date)}"

    @property
    def cause(self) -> str:
        return text.pick(self.cause_de, self.cause_en)
