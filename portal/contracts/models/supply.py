from datetime import date
from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base.models import Audited, in_force
from portal.contracts.models.contract import Contract
from portal.metering.models import SupplyPoint
from portal.rules.periods import DAY, Period
from portal.tariffs.choices import Module


class SupplyQuerySet(models.QuerySet["Supply"]):
    def in_full(self) -> "SupplyQuerySet":
        """With everything that pricing and billing read, in a fixed number of queries."""
        return self.select_related(
            "contract__customer",
            "contract__mandate__account",
            "point__grid_area__meter_operator",
            "point__own_meter_operator",
        ).prefetch_related(
            "contract__price_bindings__sheet__tariff__weights",
            "contract__terms_bindings__terms",
            "point__meters__registers",
            "modules",
        )

    def on(self, day: date) -> "SupplyQuerySet":
        return self.filter(first_date__lte=day).exclude(last_date__lt=day)


class Supply(Audited):
    """A contract's time at one supply point: what has readings, instalments and bills.

    A contract has two side by side for a household and a device, and a new one after a move.
    """

    class Cycle(models.IntegerChoices):
        YEARLY = 12, _("Yearly")
        HALF_YEARLY = 6, _("Half-yearly")
        QUARTERLY = 3, _("Quarterly")
        MONTHLY = 1, _("Monthly")

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="supplies", verbose_name=_("contract")
    )
    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="supplies", verbose_name=_("supply point")
    )
    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"), null=True, blank=True)
    expected_kwh = models.PositiveIntegerField(_("expected kWh a year (single or high rate)"))
    expected_kwh_nt = models.PositiveIntegerField(_("expected kWh a year (low rate)"), default=0)
    earlier_kwh = models.PositiveIntegerField(
        _("kWh in the year before our first bill"),
        null=True,
        blank=True,
        help_text=_("From the previous supplier or system, for the comparison on the bill."),
    )
    cycle_months = models.PositiveSmallIntegerField(
        _("billing cycle"), choices=Cycle, default=Cycle.YEARLY
    )
    # The period that is billed next. Its end is empty once the final bill is out.
    period_first_date = models.DateField(_("not yet billed from"))
    period_last_date = models.DateField(_("next bill through"), null=True, db_index=True)

    objects = SupplyQuerySet.as_manager()

    class Meta:
        verbose_name = _("supply")
        verbose_name_plural = _("supplies")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                name="one_open_supply_a_point", fields=["point"], condition=models.Q(last_date=None)
            )
        ]

    def __str__(self) -> str:
        return f"{self.contract}, {self.point.street}"

    @property
    def days(self) -> Period:
        return Period(self.first_date, self.last_date or date.max)

    @property
    def opening_date(self) -> date:
        """The day at whose end the meter's opening state stands."""
        return self.first_date - DAY

    @property
    def open_period(self) -> Period | None:
        last = self.period_last_date
        return None if last is None else Period(self.period_first_date, last)

    def period_from(self, first: date) -> Period | None:
        """The billing period that begins on this day, unless supply has ended by then."""
        tariff = self.contract.tariff_on(first)
        return tariff.billing_period(first, months=self.cycle_months).overlap(self.days)

    def open_period_from(self, first: date) -> None:
        period = self.period_from(first)
        self.period_first_date, self.period_last_date = first, period.last if period else None

    def module_on(self, day: date) -> str:
        row = in_force(self.modules.all(), day)
        return row.module if row else Module.NONE

    def expected_by_register(self) -> dict[str, Decimal]:
        """For any register that a meter here may have."""
        high, low = Decimal(self.expected_kwh), Decimal(self.expected_kwh_nt)
        return {"ET": high + low, "HT": high, "NT": low}


class ModulePeriod(Audited):
    supply = models.ForeignKey(Supply, models.PROTECT, related_name="modules")
    valid_from = models.DateField(_("valid from"))
    module = models.CharField(_("§14a module"), max_length=4, choices=Module)

    class Meta:
        verbose_name = _("§14a module")
        verbose_name_plural = _("§14a modules")
        ordering = ["valid_from"]
        constraints = [
            models.UniqueConstraint(name="one_module_a_day", fields=["supply", "valid_from"])
        ]

    def __str__(self) -> str:
        return self.get_module_display()
