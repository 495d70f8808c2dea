from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.fields import MoneyField
from portal.base.forms import refusal_as_error
from portal.base.models import Audited, Named, Version
from portal.rules import money
from portal.rules.messages import Refusal
from portal.tariffs.models.charges import VatRate


class FeeSchedule(Audited, Named):
    class Meta:
        verbose_name = _("fee schedule")
        verbose_name_plural = _("fee schedules")


class Fee(Version):
    """One amount is entered. The other, net or gross, is always derived."""

    class Kind(models.TextChoices):
        REMINDER = "reminder", _("Reminder")
        COLLECTION_VISIT = "collection_visit", _("Collection visit")
        RETURNED_DEBIT = "returned_debit", _("Returned debit")
        DISCONNECTION = "disconnection", _("Disconnection")
        DISCONNECTION_OUTSIDE = "disconnection_outside", _("Disconnection from outside")
        CUTTING = "cutting", _("Cutting the connection")
        RECONNECTION = "reconnection", _("Reconnection in office hours")
        RECONNECTION_LATE = "reconnection_late", _("Reconnection at other times")
        NOT_MET = "not_met", _("Not met for a disconnection or reconnection")
        ACCESS_REFUSED = "access_refused", _("Access refused")
        EXTRA_BILL = "extra_bill", _("Extra bill")
        REPRINT = "reprint", _("Paper copy or reprint")
        HISTORY = "history", _("Consumption history")
        METER_TEST = "meter_test", _("Meter test that the meter passes")
        EARLY_SMART_METER = "early_smart_meter", _("Smart meter ahead of schedule")

    class Vat(models.TextChoices):
        ON_TOP = "on_top", _("Net, VAT on top")
        INCLUDED = "included", _("Gross, VAT included")
        NONE = "none", _("Without VAT")

    class Cost(models.TextChoices):
        FLAT = "flat", _("The amount")
        AT_LEAST = "at_least", _("Actual cost, at least the amount")
        PLUS = "plus", _("Actual cost plus the amount")

    schedule = models.ForeignKey(
        FeeSchedule, models.PROTECT, related_name="fees", verbose_name=_("fee schedule")
    )
    kind = models.CharField(_("kind"), max_length=30, choices=Kind)
    amount = MoneyField(_("amount"), default=money.ZERO, validators=[MinValueValidator(0)])
    vat = models.CharField(_("VAT"), max_length=10, choices=Vat)
    cost = models.CharField(_("charged is"), max_length=10, choices=Cost, default=Cost.FLAT)
    usual_cost = MoneyField(
        _("usual cost, net"),
        null=True,
        blank=True,
        help_text=_("For a fee at cost. A threat of disconnection must name a figure (§41f EnWG)."),
    )
    is_per_meter = models.BooleanField(_("per meter"), default=False)

    class Meta:
        verbose_name = _("fee")
        verbose_name_plural = _("fees")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(name="one_fee_a_day", fields=["schedule", "kind", "valid_from"])
        ]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def is_taxable(self) -> bool:
        return self.vat != self.Vat.NONE

    def net(self, *, vat_percent: Decimal, actual_cost: Decimal | None = None) -> Decimal:
        """What is charged before VAT. `actual_cost` is net, and needed unless the fee is flat."""
        is_gross = self.vat == self.Vat.INCLUDED
        own = money.net_of(self.amount, vat_percent) if is_gross else self.amount
        if self.cost == self.Cost.FLAT:
            return own
        if actual_cost is None:
            raise Refusal("“{fee}” is charged at cost. Please enter the cost.", fee=str(self))
        return max(own, actual_cost) if self.cost == self.Cost.AT_LEAST else own + actual_cost

    def gross(self, *, vat_percent: Decimal, actual_cost: Decimal | None = None) -> Decimal:
        net = self.net(vat_percent=vat_percent, actual_cost=actual_cost)
        return net + money.vat_on(net, vat_percent) if self.is_taxable else net

    def clean(self) -> None:
        if self.vat != self.Vat.INCLUDED or not self.amount or not self.valid_from:
            return
        with refusal_as_error():
            percent = VatRate.percent_on(self.valid_from)
        nearest = money.with_vat(money.net_of(self.amount, percent), percent)
        if nearest != self.amount:
            message = _("No net amount comes to %(gross)s with VAT. The nearest is %(nearest)s.")
            figures = {"gross": text.euros(self.amount), "nearest": text.euros(nearest)}
            raise ValidationError({"amount": message % figures})
