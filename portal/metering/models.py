from decimal import Decimal

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base import identifiers, text
from portal.base.fields import IdentifierField
from portal.base.models import Addressed, Audited
from portal.rules import modules
from portal.supplier.models import GridArea, MeterOperator
from portal.tariffs.choices import Arrangement, Concession, MeterKind, Role


class SupplyPoint(Audited, Addressed):
    """A market location. It outlasts its tenants and their contracts."""

    malo_id = IdentifierField(
        _("market location ID"), max_length=11, blank=True, cleaner=identifiers.clean_malo_id
    )
    melo_id = models.CharField(_("metering location ID"), max_length=33, blank=True)
    grid_area = models.ForeignKey(GridArea, models.PROTECT, verbose_name=_("grid area"))
    own_meter_operator = models.ForeignKey(
        MeterOperator,
        models.PROTECT,
        null=True,
        blank=True,
        verbose_name=_("customer's own meter operator"),
        help_text=_("They bill the customer themselves, so we pass on no metering charge."),
    )
    arrangement = models.CharField(
        _("metering"), max_length=10, choices=Arrangement, default=Arrangement.JOINT
    )
    concession = models.CharField(
        _("concession class"), max_length=10, choices=Concession, default=Concession.STANDARD
    )
    concession_nt = models.CharField(
        _("concession class at the low rate"),
        max_length=10,
        choices=Concession,
        default=Concession.OFF_PEAK,
    )

    class Meta:
        verbose_name = _("supply point")
        verbose_name_plural = _("supply points")
        constraints = [
            models.UniqueConstraint(
                name="one_point_a_malo_id",
                fields=["malo_id"],
                condition=~models.Q(malo_id=""),
                violation_error_message=_("Another supply point has this market location ID."),
            )
        ]

    def __str__(self) -> str:
        return self.address

    @property
    def meter_operator(self) -> MeterOperator:
        return self.own_meter_operator or self.grid_area.meter_operator


class Meter(Audited):
    """At an exchange, the old meter's removal and the new one's installation share a date."""

    point = models.ForeignKey(
        SupplyPoint, models.PROTECT, related_name="meters", verbose_name=_("supply point")
    )
    number = IdentifierField(
        _("meter number"), max_length=30, db_index=True, cleaner=identifiers.clean_meter_number
    )
    kind = models.CharField(_("meter type"), max_length=12, choices=MeterKind)
    digits = models.PositiveSmallIntegerField(
        _("digits before the decimal point"),
        null=True,
        blank=True,
        validators=[MinValueValidator(4), MaxValueValidator(9)],
    )
    factor = models.PositiveSmallIntegerField(
        _("transformer factor"), default=1, validators=[MinValueValidator(1)]
    )
    correction = models.DecimalField(
        _("correction after a failed test"),
        max_digits=7,
        decimal_places=6,
        default=Decimal(1),
        editable=False,
    )
    installed_date = models.DateField(_("installed on"), null=True, blank=True)
    removed_date = models.DateField(_("removed on"), null=True, blank=True)

    class Meta:
        verbose_name = _("meter")
        verbose_name_plural = _("meters")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(name="one_meter_a_number", fields=["point", "number"]),
            models.UniqueConstraint(
                name="one_meter_in_place", fields=["point"], condition=models.Q(removed_date=None)
            ),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def roles(self) -> tuple[str, ...]:
        return tuple(register.role for register in self.registers.all())


class Register(Audited):
    meter = models.ForeignKey(
        Meter, models.CASCADE, related_name="registers", verbose_name=_("meter")
    )
    role = models.CharField(_("counts"), max_length=2, choices=Role)
    obis = models.CharField(_("OBIS code"), max_length=20)

    class Meta:
        verbose_name = _("register")
        verbose_name_plural = _("registers")
        ordering = ["role"]
        constraints = [
            models.UniqueConstraint(name="one_register_a_role", fields=["meter", "role"])
        ]

    def __str__(self) -> str:
        return f"{self.get_role_display()} ({self.obis})"


class Reading(models.Model):
    """The state of all of a meter's registers at the end of a day."""

    class Source(models.TextChoices):
        CUSTOMER = "customer", _("Read by the customer")
        SUPPLIER = "supplier", _("Read by the supplier")
        OPERATOR = "operator", _("From the grid or meter operator")
        SUBSTITUTE = "substitute", _("The operator's substitute value")
        CALCULATED = "calculated", _("Calculated between two readings")
        ESTIMATED = "estimated", _("Estimated")

    class Status(models.TextChoices):
        ACCEPTED = "accepted", _("Accepted")
        QUERIED = "queried", _("Being checked")
        REJECTED = "rejected", _("Rejected")
        REPLACED = "replaced", _("Replaced")

    DERIVED = (Source.CALCULATED, Source.ESTIMATED)

    meter = models.ForeignKey(
        Meter, models.PROTECT, related_name="readings", verbose_name=_("meter")
    )
    date = models.DateField(_("date"))
    source = models.CharField(_("source"), max_length=10, choices=Source)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.ACCEPTED)
    photo = models.FileField(_("photo"), upload_to="readings/%Y/%m", blank=True)
    remark = models.CharField(_("remark"), max_length=500, blank=True)
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("by"),
    )

    class Meta:
        verbose_name = _("meter reading")
        verbose_name_plural = _("meter readings")
        ordering = ["date", "id"]
        constraints = [
            models.UniqueConstraint(
                name="one_accepted_reading_a_day",
                fields=["meter", "date"],
                condition=models.Q(status="accepted"),
            )
        ]

    def __str__(self) -> str:
        return f"{self.meter}, {text.day(self.date)}"

    @property
    def is_derived(self) -> bool:
        return self.source in self.DERIVED


class ReadingValue(models.Model):
    reading = models.ForeignKey(Reading, models.CASCADE, related_name="values")
    role = models.CharField(_("register"), max_length=2, choices=Role)
    # Six places keep a state exact enough that was worked out through a transformer factor.
    value = models.DecimalField(_("meter reading"), max_digits=15, decimal_places=6)

    class Meta:
        ordering = ["role"]
        constraints = [
            models.UniqueConstraint(name="one_value_a_register", fields=["reading", "role"])
        ]

    def __str__(self) -> str:
        return f"{self.role} {text.number(self.value)}"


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


class MeterDay(models.Model):
    """A smart meter's quarter hours of one day, as decimal strings in kWh. A gap is null."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="days", verbose_name=_("meter"))
    date = models.DateField(_("date"))
    drawn = models.JSONField(editable=False)
    fed_in = models.JSONField(default=list, editable=False)  # empty without such a channel
    substitutes = models.JSONField(default=list, editable=False)  # places in `drawn`
    kwh = models.DecimalField(_("drawn in kWh"), max_digits=15, decimal_places=6)
    fed_in_kwh = models.DecimalField(_("fed in, in kWh"), max_digits=15, decimal_places=6)
    missing = models.PositiveSmallIntegerField(_("quarter hours missing"))

    class Meta:
        verbose_name = _("quarter hours of a day")
        verbose_name_plural = _("quarter hours")
        ordering = ["date"]
        constraints = [models.UniqueConstraint(name="one_row_a_day", fields=["meter", "date"])]

    def __str__(self) -> str:
        return f"{self.meter}, {text.day(self.date)}"
