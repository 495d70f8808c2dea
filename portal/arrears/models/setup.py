from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.fields import MoneyField
from portal.base.models import Audited
from portal.rules.arrears.interest import half_year


class BaseRate(Audited):
    """The base rate of §247 BGB for one half year. Each needs a row, even if it is unchanged."""

    valid_from = models.DateField(_("valid from"), unique=True)
    percent = models.DecimalField(
        _("percent"),
        max_digits=4,
        decimal_places=2,
        validators=[MinValueValidator(-5), MaxValueValidator(20)],
        help_text=_("As the Bundesbank publishes it under §247 BGB, without any surcharge."),
    )

    class Meta:
        verbose_name = _("base rate")
        verbose_name_plural = _("base rates")
        ordering = ["-valid_from"]

    def __str__(self) -> str:
        return f"{text.number(self.percent, 2)} % ({text.day(self.valid_from)})"

    def clean(self) -> None:
        if self.valid_from and self.valid_from != half_year(self.valid_from).first:
            raise ValidationError({"valid_from": _("A base rate starts on 1 January or 1 July.")})


class ReminderLevel(Audited):
    """A dunning level: when its reminder is sent, and what it charges."""

    number = models.PositiveSmallIntegerField(
        _("reminder level"), unique=True, validators=[MinValueValidator(1)]
    )
    wait_days = models.PositiveSmallIntegerField(
        _("days to wait"),
        default=7,
        help_text=_("Counted from the due date, or from the day that the last reminder set."),
    )
    least_amount = MoneyField(
        _("from arrears of"), default=Decimal("5.00"), validators=[MinValueValidator(0)]
    )
    charges_fee = models.BooleanField(_("charges the reminder fee"), default=True)
    charges_interest = models.BooleanField(
        _("charges default interest"),
        default=True,
        help_text=_("Businesses then also pay 40 euros for each late payment (§288(5) BGB)."),
    )

    class Meta:
        verbose_name = _("reminder level")
        verbose_name_plural = _("reminder levels")
        ordering = ["number"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.number}"


class HelpOffice(Audited):
    """A local welfare office, debt counsellor or energy adviser, named in every threat."""

    name = models.CharField(_("name"), max_length=120)
    contact = models.CharField(_("address, phone or website"), max_length=200)

    class Meta:
        verbose_name = _("place that helps with debts")
        verbose_name_plural = _("places that help with debts")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
