from django.core.exceptions import ValidationError
from django.db import models
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.models import Freezable, Named, Version
from portal.supplier.models import GridArea
from portal.tariffs.choices import BAND_LABELS, REGISTER_LABELS, Arrangement, MeterKind, Unit
from portal.tariffs.models.charges import Charge
from portal.tariffs.models.tariff import Tariff


class PriceSheet(Version):
    """A tariff's own prices from a day on. Contracts are bound to a sheet, not to the tariff."""

    tariff = models.ForeignKey(
        Tariff, models.PROTECT, related_name="sheets", verbose_name=_("tariff")
    )
    on_top = models.ManyToManyField(
        Charge,
        blank=True,
        related_name="+",
        verbose_name=_("passed through on top"),
        help_text=_(
            "These are added at their rate on the day of supply. All others are already inside "
            "the prices below, and the bill only shows them."
        ),
    )
    is_dynamic = models.BooleanField(
        _("dynamic (§41a EnWG)"),
        default=False,
        help_text=_(
            "Each quarter hour's day-ahead price is added, so the price per kWh below is the "
            "margin. Only for smart meters."
        ),
    )
    remark = models.CharField(_("remark on the price sheet"), max_length=300, blank=True)
    remark_en = models.CharField(_("remark in English"), max_length=300, blank=True)

    class Meta:
        verbose_name = _("price sheet")
        verbose_name_plural = _("price sheets")
        ordering = ["tariff", "-valid_from"]
        constraints = [
            models.UniqueConstraint(name="one_sheet_a_day", fields=["tariff", "valid_from"])
        ]

    def __str__(self) -> str:
        return f"{self.tariff} ({text.day(self.valid_from)})"

    def freeze_with_prices(self) -> None:
        if not self.is_frozen:
            Price.freeze(self.prices.all())
            HighRateTime.freeze(self.high_rate_times.all())
            PriceSheet.freeze([self])


class Price(Freezable, Named):
    """Rows of one name are alternatives: the one that fits a site most closely applies."""

    sheet = models.ForeignKey(
        PriceSheet, models.CASCADE, related_name="prices", verbose_name=_("price sheet")
    )
    unit = models.CharField(_("unit"), max_length=10, choices=Unit)
    net = models.DecimalField(_("net"), max_digits=10, decimal_places=4)
    register = models.CharField(_("register"), max_length=2, choices=REGISTER_LABELS, blank=True)
    from_kwh = models.PositiveIntegerField(_("from kWh a year"), default=0)
    grid_area = models.ForeignKey(
        GridArea, models.PROTECT, null=True, blank=True, verbose_name=_("grid area")
    )
    meter_kind = models.CharField(_("meter type"), max_length=12, choices=MeterKind, blank=True)
    arrangement = models.CharField(_("metering"), max_length=10, choices=Arrangement, blank=True)
    modules = models.JSONField(_("only with these §14a modules"), default=list, blank=True)
    band = models.CharField(
        _("only in this time band"), max_length=2, choices=BAND_LABELS, blank=True
    )

    class Meta:
        verbose_name = _("price")
        verbose_name_plural = _("prices")
        ordering = ["id"]

    def clean(self) -> None:
        if (self.register or self.band) and self.unit != Unit.KWH:
            raise ValidationError(_("Only a price per kWh can be for one register or time band."))


class HighRateTime(Freezable):
    """When a two-rate tariff's high rate applies. All other times are low rate."""

    sheet = models.ForeignKey(
        PriceSheet, models.CASCADE, related_name="high_rate_times", verbose_name=_("price sheet")
    )
    first_weekday = models.PositiveSmallIntegerField(_("from weekday"), choices=WEEKDAYS)
    last_weekday = models.PositiveSmallIntegerField(_("to weekday"), choices=WEEKDAYS)
    start = models.TimeField(_("from"))
    end = models.TimeField(_("until"))

    class Meta:
        verbose_name = _("high-rate time")
        verbose_name_plural = _("high-rate times")
        ordering = ["first_weekday", "start"]

    def __str__(self) -> str:
        days = dict.fromkeys(str(WEEKDAYS[day]) for day in (self.first_weekday, self.last_weekday))
        return f"{'–'.join(days)} {self.start:%H:%M}–{self.end:%H:%M}"
