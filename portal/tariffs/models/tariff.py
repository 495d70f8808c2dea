from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from portal.base.models import Named
from portal.base.text import pick
from portal.rules import deadlines
from portal.rules.periods import Period
from portal.supplier.models import FuelProduct, GridArea, WeightProfile
from portal.supplier.models.figures import Use
from portal.tariffs.models.fees import FeeSchedule


class Tariff(Named):
    """An offer. Its prices and terms are versions beside it."""

    slug = models.SlugField(_("short name in links"), unique=True)
    description = models.TextField(_("description"), blank=True)
    description_en = models.TextField(_("description in English"), blank=True)
    use = models.CharField(_("use"), max_length=10, choices=Use)
    is_offered = models.BooleanField(_("can be ordered"), default=False)

    for_private = models.BooleanField(_("for private customers"), default=True)
    for_business = models.BooleanField(_("for businesses"), default=False)
    asks_register_data = models.BooleanField(_("firms give register and tax data"), default=False)
    may_decline_prepayment_meter = models.BooleanField(
        _("a prepayment meter may be declined"), default=False
    )
    max_kwh = models.PositiveIntegerField(_("at most kWh a year"), null=True, blank=True)
    grid_areas = models.ManyToManyField(GridArea, verbose_name=_("grid areas"))

    billing_month = models.PositiveSmallIntegerField(
        _("billing year ends in"),
        choices=MONTHS,
        null=True,
        blank=True,
        help_text=_("Leave empty to bill each contract a year after its own start."),
    )
    billing_day = models.PositiveSmallIntegerField(
        _("on day"), default=31, validators=[MinValueValidator(1), MaxValueValidator(31)]
    )
    weights = models.ForeignKey(
        WeightProfile,
        models.PROTECT,
        null=True,
        blank=True,
        verbose_name=_("monthly weights"),
        help_text=_("Leave empty to split consumption evenly by days."),
    )
    fee_schedule = models.ForeignKey(
        FeeSchedule, models.PROTECT, null=True, blank=True, verbose_name=_("fee schedule")
    )
    fuel_product = models.ForeignKey(
        FuelProduct, models.PROTECT, null=True, blank=True, verbose_name=_("power product")
    )

    history = HistoricalRecords(m2m_fields=[grid_areas])

    class Meta:
        verbose_name = _("tariff")
        verbose_name_plural = _("tariffs")
        ordering = ["name"]

    @property
    def blurb(self) -> str:
        return pick(self.description, self.description_en)

    def billing_period(self, first: date, *, months: int = 12) -> Period:
        """The period that begins on `first`: never longer than a year (§40b EnWG)."""
        year_end = (self.billing_month, self.billing_day) if self.billing_month else None
        return deadlines.billing_period(first, months=months, year_end=year_end)
