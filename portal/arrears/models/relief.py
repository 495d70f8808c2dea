from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base.fields import MoneyField
from portal.base.models import Audited
from portal.contracts.models import Contract
from portal.ledger.models import Item, Repayment
from portal.rules.arrears import plans


class Hardship(Audited):
    """A customer's report that a disconnection would be out of proportion (§41f(1), (2) EnWG)."""

    class Ground(models.TextChoices):
        HEALTH = "health", _("Without power, someone’s life or health would be in danger")
        PROSPECT = "prospect", _("The money is on its way, for instance from the job centre")
        OTHER = "other", _("Another serious reason")

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="hardships", verbose_name=_("contract")
    )
    ground = models.CharField(_("reason"), max_length=10, choices=Ground)
    account = models.TextField(_("in the customer’s words"), max_length=2000)
    reported_date = models.DateField(_("reported on"))
    decided_date = models.DateField(_("decided on"), null=True)
    protected_until_date = models.DateField(_("no disconnection until"), null=True)
    answer = models.TextField(_("answer"), blank=True)

    class Meta:
        verbose_name = _("hardship report")
        verbose_name_plural = _("hardship reports")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.contract)


class PaymentPlan(Audited):
    """An agreement to pay arrears in monthly parts, or the customer's request for one."""

    class Status(models.TextChoices):
        ASKED = "asked", _("Asked for")
        DECLINED = "declined", _("Declined")
        RUNNING = "running", _("Running")
        PAID = "paid", _("Paid off")
        BROKEN = "broken", _("Not kept")
        REPLACED = "replaced", _("Replaced")

    LIVE = (Status.ASKED, Status.RUNNING)

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="payment_plans", verbose_name=_("contract")
    )
    status = models.CharField(_("status"), max_length=10, choices=Status, db_index=True)
    date = models.DateField(_("date"))
    amount = MoneyField(_("amount"))
    monthly = MoneyField(_("monthly part"))
    first_date = models.DateField(_("first part due on"))
    remark = models.TextField(_("in the customer’s words"), max_length=2000, blank=True)
    claims = models.ManyToManyField(Item, related_name="payment_plans")
    # While it runs. A new bill changes this at once, and the daily run then records a new plan.
    repayment = models.OneToOneField(
        Repayment, models.SET_NULL, null=True, editable=False, related_name="+"
    )

    class Meta:
        verbose_name = _("payment plan")
        verbose_name_plural = _("payment plans")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                name="one_live_payment_plan",
                fields=["contract"],
                condition=models.Q(status__in=["asked", "running"]),
            )
        ]

    def __str__(self) -> str:
        return str(self.contract)

    @property
    def parts(self) -> list[plans.Part]:
        return plans.in_parts_of(self.monthly, self.amount, first_date=self.first_date)
