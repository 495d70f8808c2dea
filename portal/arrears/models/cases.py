from datetime import date
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.fields import MoneyField
from portal.base.models import Audited
from portal.base.prepared import prepared
from portal.base.triggers import WriteOnce
from portal.contracts.models import Contract
from portal.customers.models import User
from portal.documents.models import Document
from portal.ledger.models import Item


class Case(models.Model):
    """One spell of arrears, from the first reminder until all is paid and the power is on."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="arrears_cases", verbose_name=_("contract")
    )
    opened_date = models.DateField(_("opened on"))
    closed_date = models.DateField(_("closed on"), null=True)
    # What the worklist last asked for, so that an item which was ticked off stays away.
    advice = models.CharField(max_length=20, blank=True, editable=False)

    class Meta:
        verbose_name = _("arrears case")
        verbose_name_plural = _("arrears cases")
        constraints = [
            models.UniqueConstraint(
                name="one_open_case", fields=["contract"], condition=models.Q(closed_date=None)
            )
        ]

    def __str__(self) -> str:
        return str(self.contract)

    def standing(self, *kinds: "Step.Kind") -> "Step | None":
        """The latest step of these kinds that still holds."""
        return next((step for step in _standing_steps(self.pk) if step.kind in kinds), None)

    @property
    def order(self) -> "Step | None":
        """The order to disconnect that the grid operator has, or has carried out."""
        return self.standing(Step.Kind.ORDER, Step.Kind.THEFT)

    @property
    def is_disconnected(self) -> bool:
        return self.standing(Step.Kind.DISCONNECTION) is not None

    @property
    def is_wrongly_disconnected(self) -> bool:
        step = self.standing(Step.Kind.DISCONNECTION)
        return step is not None and self.was_groundless_on(step.named_date or step.date)

    def was_groundless_on(self, day: date) -> bool:
        """Whether the threat behind an order for arrears had lapsed before this day."""
        threat = self.steps.filter(kind=Step.Kind.THREAT).last()
        lapsed_date = threat.lapsed_date if threat else None
        return bool(self.standing(Step.Kind.ORDER) and lapsed_date and lapsed_date < day)


class Step(models.Model):
    class Kind(models.TextChoices):
        REMINDER = "reminder", _("Reminder")
        INTEREST = "interest", _("Default interest")
        THREAT = "threat", _("Threat of disconnection")
        ANNOUNCEMENT = "announcement", _("Announcement of disconnection")
        ORDER = "order", _("Order to disconnect")
        THEFT = "theft", _("Order to disconnect for theft")
        CALL_OFF = "call_off", _("Order called off")
        DISCONNECTION = "disconnection", _("Disconnection")
        RECONNECTION = "reconnection", _("Reconnection")
        SECURITY_WARNING = "security_warning", _("Warning that the security will be used")
        TERMINATION_THREAT = "termination_threat", _("Threat of termination")
        TERMINATION = "termination", _("Termination for cause")

    case = models.ForeignKey(Case, models.PROTECT, related_name="steps")
    kind = models.CharField(_("step"), max_length=20, choices=Kind)
    date = models.DateField(_("date"))
    level = models.PositiveSmallIntegerField(_("reminder level"), null=True)
    amount = MoneyField(_("arrears"))
    # By when a reminder asks for payment, from when an announcement lets supply be cut off,
    # the day on which it was, or a termination's last day of supply.
    named_date = models.DateField(_("day named"), null=True)
    claims = models.ManyToManyField(Item, related_name="arrears_steps")
    document = models.ForeignKey(
        Document, models.PROTECT, null=True, related_name="+", verbose_name=_("letter")
    )
    released_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", verbose_name=_("released by")
    )
    lapsed_date = models.DateField(_("lapsed on"), null=True)

    write_once: ClassVar = WriteOnce(set_once=("lapsed_date",))

    class Meta:
        verbose_name = _("step")
        verbose_name_plural = _("steps")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} ({text.day(self.date)})"


class Accrual(models.Model):
    """How far a claim's default has been charged for, so that no day is charged twice."""

    claim = models.OneToOneField(Item, models.PROTECT, related_name="accrual")
    through_date = models.DateField()

    def __str__(self) -> str:
        return f"{self.claim} ({text.day(self.through_date)})"


class Exclusion(Audited):
    """A sum that §41f(3) EnWG leaves out of the arrears, where it is no whole claim."""

    class Ground(models.TextChoices):
        OBJECTION = "objection", _("Objected to, with reasons")
        PRICE_RISE = "price_rise", _("From a disputed price rise")
        ARBITRATION = "arbitration", _("Before the arbitration body")

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="exclusions", verbose_name=_("contract")
    )
    ground = models.CharField(_("reason"), max_length=20, choices=Ground)
    amount = MoneyField(_("amount"))
    first_date = models.DateField(_("since"))
    lifted_date = models.DateField(_("lifted on"), null=True)

    class Meta:
        verbose_name = _("contested sum")
        verbose_name_plural = _("contested sums")

    def __str__(self) -> str:
        return f"{self.contract}: {text.euros(self.amount)}"


@prepared
def _standing_steps(case_id: int) -> models.QuerySet[Step]:
    return Step.objects.filter(case=case_id, lapsed_date=None).reverse()
