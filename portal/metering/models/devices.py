from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.models import Audited
from portal.metering.models.points import SupplyPoint
from portal.rules import modules


class DeviceFacts(models.Model):
    class Kind(models.TextChoices):
        HEAT_PUMP = "heat_pump", _("Heat pump")
        WALLBOX = "wallbox", _("Private wallbox")
        COOLING = "cooling", _("Room cooling")
        BATTERY = "battery", _("Battery")
        STORAGE_HEATER = "storage_heater", _("Storage heating")
        DIRECT_HEATER = "direct_heater", _("Direct heating")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    kw = models.DecimalField(
        _("electrical power in kW"),
        max_digits=5,
        decimal_places=1,
        validators=[MinValueValidator(0)],
    )
    commissioned_date = models.DateField(_("in operation since"))
    had_old_reduction = models.BooleanField(
        _("had reduced grid charges before 2024"), default=False
    )
    has_control_box = models.BooleanField(_("has a control box"), default=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {text.number(self.kw)} kW"

    def facts(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in DeviceFacts._meta.fields}

    def as_rules(self) -> modules.Device:
        return modules.Device(
            kind=modules.DeviceKind(self.kind),
            kw=self.kw,
            commissioned_date=self.commissioned_date,
            had_old_reduction=self.had_old_reduction,
        )


class Device(Audited, DeviceFacts):
    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="devices", verbose_name=_("supply point")
    )
    removed_date = models.DateField(_("removed on"), null=True, blank=True)

    class Meta:
        verbose_name = _("controllable device")
        verbose_name_plural = _("controllable devices")
        ordering = ["id"]
