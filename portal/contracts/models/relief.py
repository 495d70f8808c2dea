from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base.models import Audited
from portal.customers.models import Customer
from portal.metering.models import SupplyPoint
from portal.rules.periods import Period


class LevyRelief(Audited):
    """A customer's declared levy exemption at a supply point. It outlasts a change of tariff."""

    class Kind(models.TextChoices):
        HEAT_PUMP = "heat_pump", _("Heat pump on its own meter (§22 EnFG)")
        FEED_BACK = "feed_back", _("Wallbox that feeds back (§21(3) EnFG)")

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="levy_reliefs", verbose_name=_("customer")
    )
    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="levy_reliefs", verbose_name=_("supply point")
    )
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    declared_date = models.DateField(_("declared on"))
    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"), null=True, blank=True)

    class Meta:
        verbose_name = _("levy exemption")
        verbose_name_plural = _("levy exemptions")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                name="one_open_relief_of_a_kind",
                fields=["customer", "point", "kind"],
                condition=models.Q(last_date=None),
            )
        ]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def days(self) -> Period:
        return Period(self.first_date, self.last_date or date.max)
