"""Reference figures that bills print or calculate with."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.models import Audited, Named


class Use(models.TextChoices):
    HOUSEHOLD = "household", _("Household")
    BUSINESS = "business", _("Business")
    HEATING = "heating", _("Electric heating")
    DEVICE = "device", _("Heat pump, wallbox or battery")


def _figure(label: Any, places: int = 1) -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(
        label, max_digits=9, decimal_places=places, default=0, validators=[MinValueValidator(0)]
    )


class FuelProduct(Audited, Named):
    """Power sold with a mix of its own, such as green power."""

    class Meta:
        verbose_name = _("power product")
        verbose_name_plural = _("power products")


class FuelMix(Audited):
    """One column of the disclosure under §42 EnWG. Shares are in percent."""

    class Scope(models.TextChoices):
        COMPANY = "company", _("Our overall mix")
        PRODUCT = "product", _("A product's mix")
        RESIDUAL = "residual", _("Our remaining mix")
        GERMANY = "germany", _("German average")

    SOURCES = ("nuclear", "coal", "gas", "other_fossil", "eeg", "tenant_power", "renewable")

    year = models.PositiveSmallIntegerField(_("year of supply"))
    scope = models.CharField(_("scope"), max_length=10, choices=Scope)
    product = models.ForeignKey(
        FuelProduct, models.PROTECT, null=True, blank=True, verbose_name=_("power product")
    )
    nuclear = _figure(_("Nuclear"))
    coal = _figure(_("Coal"))
    gas = _figure(_("Natural gas"))
    other_fossil = _figure(_("Other fossil fuels"))
    eeg = _figure(_("Renewables supported under the EEG"))
    tenant_power = _figure(_("Tenant power supported under the EEG"))
    renewable = _figure(_("Renewables with guarantees of origin, not supported under the EEG"))
    co2 = _figure(_("CO₂ emissions in g/kWh"), 0)
    radioactive_waste = _figure(_("Radioactive waste in g/kWh"), 4)
    origin = models.CharField(
        _("countries of the guarantees of origin"),
        max_length=200,
        blank=True,
        help_text=_("With their shares, such as “Norwegen 70 %, Österreich 30 %”."),
    )
    origin_en = models.CharField(_("countries in English"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("fuel mix")
        verbose_name_plural = _("fuel mixes")
        ordering = ["-year", "scope"]
        constraints = [
            models.UniqueConstraint(
                name="one_mix_a_scope",
                fields=["year", "scope"],
                condition=models.Q(product=None),
                violation_error_message=_("This mix is already entered for this year."),
            ),
            models.UniqueConstraint(name="one_mix_a_product", fields=["year", "product"]),
        ]

    def __str__(self) -> str:
        return f"{self.product or self.get_scope_display()} {self.year}"

    def clean(self) -> None:
        if (self.scope == self.Scope.PRODUCT) != (self.product_id is not None):
            raise ValidationError({"product": _("Name a product for a product's mix, only.")})
        total = sum(getattr(self, source) or 0 for source in self.SOURCES)
        if abs(total - 100) > Decimal("0.3"):
            message = _("The shares add up to %(total)s, not to 100.")
            raise ValidationError(message, params={"total": text.number(total)})


class ComparisonGroup(Audited, Named):
    """A typical yearly consumption, for bills and for the tariff calculator."""

    use = models.CharField(_("use"), max_length=10, choices=Use)
    kwh = models.PositiveIntegerField(_("yearly consumption in kWh"))

    class Meta:
        verbose_name = _("comparison group")
        verbose_name_plural = _("comparison groups")
        ordering = ["use", "kwh"]


class WeightProfile(Audited, Named):
    """How a year's consumption spreads over its months, on any scale."""

    january = _figure(MONTHS[1])
    february = _figure(MONTHS[2])
    march = _figure(MONTHS[3])
    april = _figure(MONTHS[4])
    may = _figure(MONTHS[5])
    june = _figure(MONTHS[6])
    july = _figure(MONTHS[7])
    august = _figure(MONTHS[8])
    september = _figure(MONTHS[9])
    october = _figure(MONTHS[10])
    november = _figure(MONTHS[11])
    december = _figure(MONTHS[12])

    class Meta:
        verbose_name = verbose_name_plural = _("monthly weights")

    @property
    def weights(self) -> list[Decimal]:
        months = (field for field in self._meta.fields if isinstance(field, models.DecimalField))
        return [getattr(self, month.name) for month in months]

    def clean(self) -> None:
        if not all(self.weights):
            raise ValidationError(_("Every month needs a weight above zero."))
