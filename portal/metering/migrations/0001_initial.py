from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.fields
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("supplier", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Meter",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "number",
                            portal.base.fields.IdentifierField(
                                db_index=True, max_length=30, verbose_name="meter number"
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("single_rate", "Single-rate meter"),
                                    ("two_rate", "Two-rate meter"),
                                    ("modern", "Digital meter"),
                                    ("smart", "Smart meter"),
                                ],
                                max_length=12,
                                verbose_name="meter type",
                            ),
                        ),
                        (
                            "digits",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(4),
                                    django.core.validators.MaxValueValidator(9),
                                ],
                                verbose_name="digits before the decimal point",
                            ),
                        ),
                        (
                            "factor",
                            models.PositiveSmallIntegerField(
                                default=1,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="transformer factor",
                            ),
                        ),
                        (
                            "correction",
                            models.DecimalField(
                                decimal_places=6,
                                default=Decimal("1"),
                                editable=False,
                                max_digits=7,
                                verbose_name="correction after a failed test",
                            ),
                        ),
                        (
                            "installed_date",
                            models.DateField(blank=True, null=True, verbose_name="installed on"),
                        ),
                        (
                            "removed_date",
                            models.DateField(blank=True, null=True, verbose_name="removed on"),
                        ),
                    ],
                    options={
                        "verbose_name": "meter",
                        "verbose_name_plural": "meters",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalSupplyPoint",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "street",
                            models.CharField(max_length=70, verbose_name="street and number"),
                        ),
                        ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
                        (
                            "malo_id",
                            portal.base.fields.IdentifierField(
                                blank=True, max_length=11, verbose_name="market location ID"
                            ),
                        ),
                        (
                            "melo_id",
                            models.CharField(
                                blank=True, max_length=33, verbose_name="metering location ID"
                            ),
                        ),
                        (
                            "arrangement",
                            models.CharField(
                                choices=[
                                    ("joint", "One meter for everything"),
                                    ("separate", "A separate meter for the heating or device"),
                                ],
                                default="joint",
                                max_length=10,
                                verbose_name="metering",
                            ),
                        ),
                        (
                            "concession",
                            models.CharField(
                                choices=[
                                    ("standard", "Tariff customer"),
                                    ("off_peak", "Off-peak"),
                                    ("special", "Special-contract customer"),
                                ],
                                default="standard",
                                max_length=10,
                                verbose_name="concession class",
                            ),
                        ),
                        (
                            "concession_nt",
                            models.CharField(
                                choices=[
                                    ("standard", "Tariff customer"),
                                    ("off_peak", "Off-peak"),
                                    ("special", "Special-contract customer"),
                                ],
                                default="off_peak",
                                max_length=10,
                                verbose_name="concession class at the low rate",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")],
                                max_length=1,
                            ),
                        ),
                        (
                            "grid_area",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="supplier.gridarea",
                                verbose_name="grid area",
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "own_meter_operator",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                help_text="They bill the customer themselves, so we pass on no metering charge.",
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="supplier.meteroperator",
                                verbose_name="customer's own meter operator",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical supply point",
                        "verbose_name_plural": "historical supply points",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalRegister",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "role",
                            models.CharField(
                                choices=[
                                    ("ET", "Single rate"),
                                    ("HT", "High rate (HT)"),
                                    ("NT", "Low rate (NT)"),
                                ],
                                max_length=2,
                                verbose_name="counts",
                            ),
                        ),
                        ("obis", models.CharField(max_length=20, verbose_name="OBIS code")),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")],
                                max_length=1,
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "meter",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="metering.meter",
                                verbose_name="meter",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical register",
                        "verbose_name_plural": "historical registers",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Reading",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("date", models.DateField(verbose_name="date")),
                        (
                            "source",
                            models.CharField(
                                choices=[
                                    ("customer", "Read by the customer"),
                                    ("supplier", "Read by the supplier"),
                                    ("operator", "From the grid or meter operator"),
                                    ("substitute", "The operator's substitute value"),
                                    ("calculated", "Calculated between two readings"),
                                    ("estimated", "Estimated"),
                                ],
                                max_length=10,
                                verbose_name="source",
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("accepted", "Accepted"),
                                    ("queried", "Being checked"),
                                    ("rejected", "Rejected"),
                                    ("replaced", "Replaced"),
                                ],
                                default="accepted",
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        (
                            "photo",
                            models.FileField(
                                blank=True, upload_to="readings/%Y/%m", verbose_name="photo"
                            ),
                        ),
                        (
                            "remark",
                            models.CharField(blank=True, max_length=500, verbose_name="remark"),
                        ),
                        (
                            "created_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now, verbose_name="created"
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="by",
                            ),
                        ),
                        (
                            "meter",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="readings",
                                to="metering.meter",
                                verbose_name="meter",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "meter reading",
                        "verbose_name_plural": "meter readings",
                        "ordering": ["date", "id"],
                    },
                ),
                migrations.CreateModel(
                    name="ReadingValue",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "role",
                            models.CharField(
                                choices=[
                                    ("ET", "Single rate"),
                                    ("HT", "High rate (HT)"),
                                    ("NT", "Low rate (NT)"),
                                ],
                                max_length=2,
                                verbose_name="register",
                            ),
                        ),
                        (
                            "value",
                            models.DecimalField(
                                decimal_places=6, max_digits=15, verbose_name="meter reading"
                            ),
                        ),
                        (
                            "reading",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="values",
                                to="metering.reading",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["role"],
                    },
                ),
                migrations.CreateModel(
                    name="Register",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "role",
                            models.CharField(
                                choices=[
                                    ("ET", "Single rate"),
                                    ("HT", "High rate (HT)"),
                                    ("NT", "Low rate (NT)"),
                                ],
                                max_length=2,
                                verbose_name="counts",
                            ),
                        ),
                        ("obis", models.CharField(max_length=20, verbose_name="OBIS code")),
                        (
                            "meter",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="registers",
                                to="metering.meter",
                                verbose_name="meter",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "register",
                        "verbose_name_plural": "registers",
                        "ordering": ["role"],
                    },
                ),
                migrations.CreateModel(
                    name="SupplyPoint",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "street",
                            models.CharField(max_length=70, verbose_name="street and number"),
                        ),
                        ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
                        (
                            "malo_id",
                            portal.base.fields.IdentifierField(
                                blank=True, max_length=11, verbose_name="market location ID"
                            ),
                        ),
                        (
                            "melo_id",
                            models.CharField(
                                blank=True, max_length=33, verbose_name="metering location ID"
                            ),
                        ),
                        (
                            "arrangement",
                            models.CharField(
                                choices=[
                                    ("joint", "One meter for everything"),
                                    ("separate", "A separate meter for the heating or device"),
                                ],
                                default="joint",
                                max_length=10,
                                verbose_name="metering",
                            ),
                        ),
                        (
                            "concession",
                            models.CharField(
                                choices=[
                                    ("standard", "Tariff customer"),
                                    ("off_peak", "Off-peak"),
                                    ("special", "Special-contract customer"),
                                ],
                                default="standard",
                                max_length=10,
                                verbose_name="concession class",
                            ),
                        ),
                        (
                            "concession_nt",
                            models.CharField(
                                choices=[
                                    ("standard", "Tariff customer"),
                                    ("off_peak", "Off-peak"),
                                    ("special", "Special-contract customer"),
                                ],
                                default="off_peak",
                                max_length=10,
                                verbose_name="concession class at the low rate",
                            ),
                        ),
                        (
                            "grid_area",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="supplier.gridarea",
                                verbose_name="grid area",
                            ),
                        ),
                        (
                            "own_meter_operator",
                            models.ForeignKey(
                                blank=True,
                                help_text="They bill the customer themselves, so we pass on no metering charge.",
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="supplier.meteroperator",
                                verbose_name="customer's own meter operator",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "supply point",
                        "verbose_name_plural": "supply points",
                    },
                ),
                migrations.AddField(
                    model_name="meter",
                    name="point",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="meters",
                        to="metering.supplypoint",
                        verbose_name="supply point",
                    ),
                ),
                migrations.CreateModel(
                    name="HistoricalMeter",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "number",
                            portal.base.fields.IdentifierField(
                                db_index=True, max_length=30, verbose_name="meter number"
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("single_rate", "Single-rate meter"),
                                    ("two_rate", "Two-rate meter"),
                                    ("modern", "Digital meter"),
                                    ("smart", "Smart meter"),
                                ],
                                max_length=12,
                                verbose_name="meter type",
                            ),
                        ),
                        (
                            "digits",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(4),
                                    django.core.validators.MaxValueValidator(9),
                                ],
                                verbose_name="digits before the decimal point",
                            ),
                        ),
                        (
                            "factor",
                            models.PositiveSmallIntegerField(
                                default=1,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="transformer factor",
                            ),
                        ),
                        (
                            "correction",
                            models.DecimalField(
                                decimal_places=6,
                                default=Decimal("1"),
                                editable=False,
                                max_digits=7,
                                verbose_name="correction after a failed test",
                            ),
                        ),
                        (
                            "installed_date",
                            models.DateField(blank=True, null=True, verbose_name="installed on"),
                        ),
                        (
                            "removed_date",
                            models.DateField(blank=True, null=True, verbose_name="removed on"),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")],
                                max_length=1,
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="metering.supplypoint",
                                verbose_name="supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical meter",
                        "verbose_name_plural": "historical meters",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalDevice",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("heat_pump", "Heat pump"),
                                    ("wallbox", "Private wallbox"),
                                    ("cooling", "Room cooling"),
                                    ("battery", "Battery"),
                                    ("storage_heater", "Storage heating"),
                                    ("direct_heater", "Direct heating"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "kw",
                            models.DecimalField(
                                decimal_places=1,
                                max_digits=5,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="electrical power in kW",
                            ),
                        ),
                        ("commissioned_date", models.DateField(verbose_name="in operation since")),
                        (
                            "had_old_reduction",
                            models.BooleanField(
                                default=False, verbose_name="had reduced grid charges before 2024"
                            ),
                        ),
                        (
                            "has_control_box",
                            models.BooleanField(default=False, verbose_name="has a control box"),
                        ),
                        (
                            "removed_date",
                            models.DateField(blank=True, null=True, verbose_name="removed on"),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")],
                                max_length=1,
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="metering.supplypoint",
                                verbose_name="supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical controllable device",
                        "verbose_name_plural": "historical controllable devices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Device",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("heat_pump", "Heat pump"),
                                    ("wallbox", "Private wallbox"),
                                    ("cooling", "Room cooling"),
                                    ("battery", "Battery"),
                                    ("storage_heater", "Storage heating"),
                                    ("direct_heater", "Direct heating"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "kw",
                            models.DecimalField(
                                decimal_places=1,
                                max_digits=5,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="electrical power in kW",
                            ),
                        ),
                        ("commissioned_date", models.DateField(verbose_name="in operation since")),
                        (
                            "had_old_reduction",
                            models.BooleanField(
                                default=False, verbose_name="had reduced grid charges before 2024"
                            ),
                        ),
                        (
                            "has_control_box",
                            models.BooleanField(default=False, verbose_name="has a control box"),
                        ),
                        (
                            "removed_date",
                            models.DateField(blank=True, null=True, verbose_name="removed on"),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="devices",
                                to="metering.supplypoint",
                                verbose_name="supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "controllable device",
                        "verbose_name_plural": "controllable devices",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="MeterDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("date", models.DateField(verbose_name="date")),
                        ("drawn", models.JSONField(editable=False)),
                        ("fed_in", models.JSONField(default=list, editable=False)),
                        ("substitutes", models.JSONField(default=list, editable=False)),
                        (
                            "kwh",
                            models.DecimalField(
                                decimal_places=6, max_digits=15, verbose_name="drawn in kWh"
                            ),
                        ),
                        (
                            "fed_in_kwh",
                            models.DecimalField(
                                decimal_places=6, max_digits=15, verbose_name="fed in, in kWh"
                            ),
                        ),
                        (
                            "missing",
                            models.PositiveSmallIntegerField(verbose_name="quarter hours missing"),
                        ),
                        (
                            "meter",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="days",
                                to="metering.meter",
                                verbose_name="meter",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "quarter hours of a day",
                        "verbose_name_plural": "quarter hours",
                        "ordering": ["date"],
                        "constraints": [
                            models.UniqueConstraint(fields=("meter", "date"), name="one_row_a_day")
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="reading",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("status", "accepted")),
                        fields=("meter", "date"),
                        name="one_accepted_reading_a_day",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="readingvalue",
                    constraint=models.UniqueConstraint(
                        fields=("reading", "role"), name="one_value_a_register"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="register",
                    constraint=models.UniqueConstraint(
                        fields=("meter", "role"), name="one_register_a_role"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="supplypoint",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("malo_id", ""), _negated=True),
                        fields=("malo_id",),
                        name="one_point_a_malo_id",
                        violation_error_message="Another supply point has this market location ID.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="meter",
                    constraint=models.UniqueConstraint(
                        fields=("point", "number"), name="one_meter_a_number"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="meter",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("removed_date", None)),
                        fields=("point",),
                        name="one_meter_in_place",
                    ),
                ),
            ]
        )
    ]
