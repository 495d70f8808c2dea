from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import identifiers
from portal.base.fields import IdentifierField
from portal.base.models import Audited


class MeterOperator(Audited):
    name = models.CharField(_("name"), max_length=120)
    code = IdentifierField(
        _("code number"), max_length=13, unique=True, cleaner=identifiers.clean_partner_code
    )

    class Meta:
        verbose_name = _("meter operator")
        verbose_name_plural = _("meter operators")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class GridArea(Audited):
    name = models.CharField(_("name"), max_length=120, unique=True)
    operator_name = models.CharField(_("grid operator"), max_length=120)
    operator_code = IdentifierField(
        _("grid operator's code number"), max_length=13, cleaner=identifiers.clean_partner_code
    )
    charges_url = models.URLField(
        _("web page with its grid charges"), help_text=_("Bills for 2026 must point to it.")
    )
    meter_operator = models.ForeignKey(
        MeterOperator, models.PROTECT, verbose_name=_("default meter operator")
    )

    class Meta:
        verbose_name = _("grid area")
        verbose_name_plural = _("grid areas")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Postcode(Audited):
    code = IdentifierField(
        _("postcode"), max_length=5, unique=True, cleaner=identifiers.clean_postcode
    )
    city = models.CharField(_("town"), max_length=35)
    grid_area = models.ForeignKey(
        GridArea, models.CASCADE, related_name="postcodes", verbose_name=_("grid area")
    )

    class Meta:
        verbose_name = _("postcode")
        verbose_name_plural = _("postcodes")
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.code} {self.city}"
