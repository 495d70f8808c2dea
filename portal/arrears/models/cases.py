import datetime
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.fields import MoneyField
from portal.base.models import Audited
from portal.base.triggers import WriteOnce
from portal.contracts.models import Contract, Supply
from portal.customers.models import User
from portal.documents.models import Document
from portal.ledger.models import Item
from portal.metering.models import SupplyPoint
from portal.rules.money import ZERO


class Case(models.Model):
    """A dunning case, from the first reminder until all is paid and the power is on.

    It belongs to the whole chain of contracts. `contract` is the one under which it began.
    """

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="arrears_cases", verbose_name=_("contract")
    )
    opened_date = models.DateField(_("opened on"))
    closed_date = models.DateField(_("closed on"), null=True)
    # What the worklist last asked for, so that an item which was ticked off stays away.
    advice = models.CharField(max_length=20, blank=True, editable=False)
    # The payer meant these for another claim, so they never count as a sum that a letter named.
    directed_payments = models.ManyToManyField(Item, related_name="directed_in", editable=False)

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

    def step_in_force(self, *kinds: "Step.Kind") -> "Step | None":
        """Return the latest step of these kinds that has not lapsed."""
        return self.steps.filter(kind__in=kinds, lapsed_date=None).last()

    @property
    def order(self) -> "Step | None":
        """Return the order to disconnect that the grid operator has, or has carried out."""
        return self.step_in_force(Step.Kind.ORDER, Step.Kind.THEFT)

    @property
    def is_disconnected(self) -> bool:
        return self.step_in_force(Step.Kind.DISCONNECTION) is not None

    @property
    def is_wrongly_disconnected(self) -> bool:
        step = self.step_in_force(Step.Kind.DISCONNECTION)
        if step is None:
            return False
        return bool(step.unfounded_date) or self.was_groundless_on(step.named_date or step.date)

    def was_groundless_on(self, day: datetime.date) -> bool:
        """Return whether an order for arrears should have been called off before this day."""
        order = self.step_in_force(Step.Kind.ORDER)
        if order is None:
            return False
        threat = order.threat
        pauses = self.steps.filter(kind=Step.Kind.PAUSE, date__lt=day)
        return (
            (threat is not None and (threat.lapsed_date or day) < day)
            or pauses.exclude(lapsed_date__lte=day).exists()
            or not order.supplies_on(day).exists()
            or bool(order.unnamed_points)
        )


class Step(models.Model):
    """One step in a dunning case, such as a reminder, with the claims that it was taken for."""

    class Kind(models.TextChoices):
        REMINDER = "reminder", _("Reminder")
        INTEREST = "interest", _("Default interest")
        THREAT = "threat", _("Threat of disconnection")
        ANNOUNCEMENT = "announcement", _("Announcement of disconnection")
        ORDER = "order", _("Order to disconnect")
        THEFT = "theft", _("Order to disconnect for theft")
        PAUSE = "pause", _("Pause")
        CALL_OFF = "call_off", _("Order called off")
        DISCONNECTION = "disconnection", _("Disconnection")
        RECONNECTION = "reconnection", _("Reconnection")
        SECURITY_WARNING = "security_warning", _("Warning that the security will be used")
        TERMINATION_THREAT = "termination_threat", _("Threat of termination")
        TERMINATION = "termination", _("Termination for cause")

    THREATS = (Kind.THREAT, Kind.ANNOUNCEMENT, Kind.TERMINATION_THREAT)

    case = models.ForeignKey(Case, models.PROTECT, related_name="steps")
    kind = models.CharField(_("step"), max_length=20, choices=Kind)
    date = models.DateField(_("date"))
    level = models.PositiveSmallIntegerField(_("reminder level"), null=True)
    amount = MoneyField(_("arrears"))
    # By when a reminder asks for payment, from when an announcement lets supply be cut off,
    # the day on which it was, a termination's last day of supply, or how long a pause lasts.
    named_date = models.DateField(_("day named"), null=True)
    claims = models.ManyToManyField(Item, related_name="arrears_steps")
    # What was open of these claims and not asked for, as it was contested.
    left_out = MoneyField(default=ZERO, editable=False)
    # Where supply may be, or was, cut off. Empty for a step that concerns no address.
    points = models.ManyToManyField(SupplyPoint, related_name="arrears_steps", editable=False)
    document = models.ForeignKey(
        Document, models.PROTECT, null=True, related_name="+", verbose_name=_("letter")
    )
    released_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", verbose_name=_("released by")
    )
    lapsed_date = models.DateField(_("lapsed on"), null=True)
    # Of an order: the least arrears that allowed it.
    threshold = MoneyField(null=True, editable=False)
    # Of a disconnection: when a corrected bill showed that the arrears had been below that.
    unfounded_date = models.DateField(null=True, editable=False)

    write_once: ClassVar = WriteOnce(set_once=("lapsed_date", "unfounded_date"))

    class Meta:
        verbose_name = _("step")
        verbose_name_plural = _("steps")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} ({text.day(self.date)})"

    def supplies_on(self, day: datetime.date) -> models.QuerySet[Supply]:
        """Return the debtor's supplies at this step's addresses, in whichever tariff."""
        own = Supply.objects.on(day).filter(contract__account__contracts=self.case.contract_id)
        return own.filter(point__arrears_steps=self).select_related("point__grid_area")

    @property
    def threat(self) -> "Step | None":
        """Return the last threat of disconnection before this step."""
        return self.case.steps.filter(kind=Step.Kind.THREAT, pk__lt=self.pk).last()

    @property
    def unnamed_points(self) -> list[SupplyPoint]:
        """Return this step's supply points that the threat before it did not name."""
        threat = self.threat
        return list(self.points.exclude(pk__in=threat.points.all() if threat else []))


class Accrual(models.Model):
    """The day up to which a claim's interest has been charged, so that none is charged twice."""

    claim = models.OneToOneField(Item, models.PROTECT, related_name="accrual")
    through_date = models.DateField()

    def __str__(self) -> str:
        return f"{self.claim} ({text.day(self.through_date)})"


class Exclusion(Audited):
    """A contested sum that §41f(3) EnWG leaves out of the arrears, if it is not a whole claim."""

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
