from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import django.db.models.functions.comparison
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.fields
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0002_initial"),
        ("supplier", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Charge",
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
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "name_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="name in English"
                            ),
                        ),
                        ("code", models.SlugField(unique=True, verbose_name="code")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("grid", "Grid charges"),
                                    ("grid_reduction", "Grid charge reduction"),
                                    ("metering", "Metering"),
                                    ("concession", "Concession fee"),
                                    ("levy", "Levies"),
                                    ("tax", "Electricity tax"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "unit",
                            models.CharField(
                                choices=[
                                    ("ct/kWh", "ct/kWh"),
                                    ("EUR/year", "€ a year"),
                                    ("EUR/month", "€ a month"),
                                    ("EUR/bill", "€ a bill"),
                                ],
                                max_length=10,
                                verbose_name="unit",
                            ),
                        ),
                        (
                            "position",
                            models.PositiveSmallIntegerField(
                                default=100, verbose_name="position on the bill"
                            ),
                        ),
                        (
                            "is_yearly",
                            models.BooleanField(
                                default=True,
                                help_text="Bills then wait until the new year's rate has been entered.",
                                verbose_name="set anew each calendar year",
                            ),
                        ),
                        (
                            "first_date",
                            models.DateField(blank=True, null=True, verbose_name="charged since"),
                        ),
                        (
                            "last_date",
                            models.DateField(blank=True, null=True, verbose_name="charged until"),
                        ),
                        (
                            "modules",
                            models.JSONField(
                                blank=True,
                                default=list,
                                verbose_name="only with these §14a modules",
                            ),
                        ),
                        (
                            "band",
                            models.CharField(
                                blank=True,
                                choices=[("HT", "High"), ("ST", "Standard"), ("NT", "Low")],
                                max_length=2,
                                verbose_name="only in this time band",
                            ),
                        ),
                        (
                            "concession",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("standard", "Tariff customer"),
                                    ("off_peak", "Off-peak"),
                                    ("special", "Special-contract customer"),
                                ],
                                max_length=10,
                                verbose_name="only for this concession class",
                            ),
                        ),
                        (
                            "needs_transformer",
                            models.BooleanField(
                                default=False, verbose_name="only for meters with a transformer"
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "levy, tax or grid charge",
                        "verbose_name_plural": "levies, taxes and grid charges",
                        "ordering": ["position", "id"],
                    },
                ),
                migrations.CreateModel(
                    name="FeeSchedule",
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
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "name_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="name in English"
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "fee schedule",
                        "verbose_name_plural": "fee schedules",
                    },
                ),
                migrations.CreateModel(
                    name="SpotDay",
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
                        ("date", models.DateField(unique=True, verbose_name="date")),
                        ("eur_per_mwh", models.JSONField(editable=False)),
                        (
                            "mean",
                            models.DecimalField(
                                decimal_places=3, max_digits=9, verbose_name="mean in €/MWh"
                            ),
                        ),
                        (
                            "missing",
                            models.PositiveSmallIntegerField(verbose_name="quarter hours missing"),
                        ),
                    ],
                    options={
                        "verbose_name": "day-ahead prices of a day",
                        "verbose_name_plural": "day-ahead prices",
                        "ordering": ["date"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalCharge",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "name_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="name in English"
                            ),
                        ),
                        ("code", models.SlugField(verbose_name="code")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("grid", "Grid charges"),
                                    ("grid_reduction", "Grid charge reduction"),
                                    ("metering", "Metering"),
                                    ("concession", "Concession fee"),
                                    ("levy", "Levies"),
                                    ("tax", "Electricity tax"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "unit",
                            models.CharField(
                                choices=[
                                    ("ct/kWh", "ct/kWh"),
                                    ("EUR/year", "€ a year"),
                                    ("EUR/month", "€ a month"),
                                    ("EUR/bill", "€ a bill"),
                                ],
                                max_length=10,
                                verbose_name="unit",
                            ),
                        ),
                        (
                            "position",
                            models.PositiveSmallIntegerField(
                                default=100, verbose_name="position on the bill"
                            ),
                        ),
                        (
                            "is_yearly",
                            models.BooleanField(
                                default=True,
                                help_text="Bills then wait until the new year's rate has been entered.",
                                verbose_name="set anew each calendar year",
                            ),
                        ),
                        (
                            "first_date",
                            models.DateField(blank=True, null=True, verbose_name="charged since"),
                        ),
                        (
                            "last_date",
                            models.DateField(blank=True, null=True, verbose_name="charged until"),
                        ),
                        (
                            "modules",
                            models.JSONField(
                                blank=True,
                                default=list,
                                verbose_name="only with these §14a modules",
                            ),
                        ),
                        (
                            "band",
                            models.CharField(
                                blank=True,
                                choices=[("HT", "High"), ("ST", "Standard"), ("NT", "Low")],
                                max_length=2,
                                verbose_name="only in this time band",
                            ),
                        ),
                        (
                            "concession",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("standard", "Tariff customer"),
                                    ("off_peak", "Off-peak"),
                                    ("special", "Special-contract customer"),
                                ],
                                max_length=10,
                                verbose_name="only for this concession class",
                            ),
                        ),
                        (
                            "needs_transformer",
                            models.BooleanField(
                                default=False, verbose_name="only for meters with a transformer"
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
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical levy, tax or grid charge",
                        "verbose_name_plural": "historical levies, taxes and grid charges",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalChargeRate",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "meter_kind",
                            models.CharField(
                                blank=True,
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
                            "from_kwh",
                            models.PositiveIntegerField(default=0, verbose_name="from kWh a year"),
                        ),
                        (
                            "net",
                            models.DecimalField(
                                decimal_places=4, max_digits=10, verbose_name="net"
                            ),
                        ),
                        (
                            "withdrawn_at",
                            models.DateTimeField(
                                editable=False, null=True, verbose_name="withdrawn"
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
                            "charge",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.charge",
                                verbose_name="levy, tax or grid charge",
                            ),
                        ),
                        (
                            "grid_area",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                help_text="Leave empty for everywhere.",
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
                    ],
                    options={
                        "verbose_name": "historical rate",
                        "verbose_name_plural": "historical rates",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalFee",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("reminder", "Reminder"),
                                    ("collection_visit", "Collection visit"),
                                    ("returned_debit", "Returned debit"),
                                    ("disconnection", "Disconnection"),
                                    ("disconnection_outside", "Disconnection from outside"),
                                    ("cutting", "Cutting the connection"),
                                    ("reconnection", "Reconnection in office hours"),
                                    ("reconnection_late", "Reconnection at other times"),
                                    ("not_met", "Not met for a disconnection or reconnection"),
                                    ("access_refused", "Access refused"),
                                    ("extra_bill", "Extra bill"),
                                    ("reprint", "Paper copy or reprint"),
                                    ("history", "Consumption history"),
                                    ("meter_test", "Meter test that the meter passes"),
                                    ("early_smart_meter", "Smart meter ahead of schedule"),
                                ],
                                max_length=30,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "amount",
                            portal.base.fields.MoneyField(
                                default=Decimal("0.00"),
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="amount",
                            ),
                        ),
                        (
                            "vat",
                            models.CharField(
                                choices=[
                                    ("on_top", "Net, VAT on top"),
                                    ("included", "Gross, VAT included"),
                                    ("none", "Without VAT"),
                                ],
                                max_length=10,
                                verbose_name="VAT",
                            ),
                        ),
                        (
                            "cost",
                            models.CharField(
                                choices=[
                                    ("flat", "The amount"),
                                    ("at_least", "Actual cost, at least the amount"),
                                    ("plus", "Actual cost plus the amount"),
                                ],
                                default="flat",
                                max_length=10,
                                verbose_name="charged is",
                            ),
                        ),
                        (
                            "usual_cost",
                            portal.base.fields.MoneyField(
                                blank=True,
                                help_text="For a fee at cost. A threat of disconnection must name a figure (§41f EnWG).",
                                null=True,
                                verbose_name="usual cost, net",
                            ),
                        ),
                        (
                            "is_per_meter",
                            models.BooleanField(default=False, verbose_name="per meter"),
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
                            "schedule",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.feeschedule",
                                verbose_name="fee schedule",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical fee",
                        "verbose_name_plural": "historical fees",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalFeeSchedule",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "name_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="name in English"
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
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical fee schedule",
                        "verbose_name_plural": "historical fee schedules",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalModuleSheet",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "year",
                            models.PositiveSmallIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(2025),
                                    django.core.validators.MaxValueValidator(2099),
                                ],
                                verbose_name="year",
                            ),
                        ),
                        (
                            "quarters",
                            models.JSONField(
                                default=list, verbose_name="quarters in which the windows apply"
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
                    ],
                    options={
                        "verbose_name": "historical §14a sheet",
                        "verbose_name_plural": "historical §14a sheets",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalTariff",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "name_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="name in English"
                            ),
                        ),
                        ("slug", models.SlugField(verbose_name="short name in links")),
                        ("description", models.TextField(blank=True, verbose_name="description")),
                        (
                            "description_en",
                            models.TextField(blank=True, verbose_name="description in English"),
                        ),
                        (
                            "use",
                            models.CharField(
                                choices=[
                                    ("household", "Household"),
                                    ("business", "Business"),
                                    ("heating", "Electric heating"),
                                    ("device", "Heat pump, wallbox or battery"),
                                ],
                                max_length=10,
                                verbose_name="use",
                            ),
                        ),
                        (
                            "is_offered",
                            models.BooleanField(default=False, verbose_name="can be ordered"),
                        ),
                        (
                            "for_private",
                            models.BooleanField(default=True, verbose_name="for private customers"),
                        ),
                        (
                            "for_business",
                            models.BooleanField(default=False, verbose_name="for businesses"),
                        ),
                        (
                            "asks_register_data",
                            models.BooleanField(
                                default=False, verbose_name="firms give register and tax data"
                            ),
                        ),
                        (
                            "may_decline_prepayment_meter",
                            models.BooleanField(
                                default=False, verbose_name="a prepayment meter may be declined"
                            ),
                        ),
                        (
                            "max_kwh",
                            models.PositiveIntegerField(
                                blank=True, null=True, verbose_name="at most kWh a year"
                            ),
                        ),
                        (
                            "billing_month",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                choices=[
                                    (1, "January"),
                                    (2, "February"),
                                    (3, "March"),
                                    (4, "April"),
                                    (5, "May"),
                                    (6, "June"),
                                    (7, "July"),
                                    (8, "August"),
                                    (9, "September"),
                                    (10, "October"),
                                    (11, "November"),
                                    (12, "December"),
                                ],
                                help_text="Leave empty to bill each contract a year after its own start.",
                                null=True,
                                verbose_name="billing year ends in",
                            ),
                        ),
                        (
                            "billing_day",
                            models.PositiveSmallIntegerField(
                                default=31,
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(31),
                                ],
                                verbose_name="on day",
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
                            "fee_schedule",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.feeschedule",
                                verbose_name="fee schedule",
                            ),
                        ),
                        (
                            "fuel_product",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="supplier.fuelproduct",
                                verbose_name="power product",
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
                            "weights",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                help_text="Leave empty to split consumption evenly by days.",
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="supplier.weightprofile",
                                verbose_name="monthly weights",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical tariff",
                        "verbose_name_plural": "historical tariffs",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalVatRate",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "percent",
                            models.DecimalField(
                                decimal_places=2,
                                max_digits=4,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(50),
                                ],
                                verbose_name="percent",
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
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical VAT rate",
                        "verbose_name_plural": "historical VAT rates",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="ModuleSheet",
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
                            "year",
                            models.PositiveSmallIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(2025),
                                    django.core.validators.MaxValueValidator(2099),
                                ],
                                verbose_name="year",
                            ),
                        ),
                        (
                            "quarters",
                            models.JSONField(
                                default=list, verbose_name="quarters in which the windows apply"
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
                    ],
                    options={
                        "verbose_name": "§14a sheet",
                        "verbose_name_plural": "§14a sheets",
                        "ordering": ["-year", "grid_area_id"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalGridWindow",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "band",
                            models.CharField(
                                choices=[("HT", "High"), ("NT", "Low")],
                                max_length=2,
                                verbose_name="time band",
                            ),
                        ),
                        ("start", models.TimeField(verbose_name="from")),
                        (
                            "end",
                            models.TimeField(
                                help_text="It may lie past midnight.", verbose_name="until"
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
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "sheet",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.modulesheet",
                                verbose_name="§14a sheet",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical time window",
                        "verbose_name_plural": "historical time windows",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="GridWindow",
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
                            "band",
                            models.CharField(
                                choices=[("HT", "High"), ("NT", "Low")],
                                max_length=2,
                                verbose_name="time band",
                            ),
                        ),
                        ("start", models.TimeField(verbose_name="from")),
                        (
                            "end",
                            models.TimeField(
                                help_text="It may lie past midnight.", verbose_name="until"
                            ),
                        ),
                        (
                            "sheet",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="windows",
                                to="tariffs.modulesheet",
                                verbose_name="§14a sheet",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "time window",
                        "verbose_name_plural": "time windows",
                        "ordering": ["band", "start"],
                    },
                ),
                migrations.CreateModel(
                    name="PriceSheet",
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
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "is_dynamic",
                            models.BooleanField(
                                default=False,
                                help_text="Each quarter hour's day-ahead price is added, so the price per kWh below is the margin. Only for smart meters.",
                                verbose_name="dynamic (§41a EnWG)",
                            ),
                        ),
                        (
                            "remark",
                            models.CharField(
                                blank=True, max_length=300, verbose_name="remark on the price sheet"
                            ),
                        ),
                        (
                            "remark_en",
                            models.CharField(
                                blank=True, max_length=300, verbose_name="remark in English"
                            ),
                        ),
                        (
                            "on_top",
                            models.ManyToManyField(
                                blank=True,
                                help_text="These are added at their rate on the day of supply. All others are already inside the prices below, and the bill only shows them.",
                                related_name="+",
                                to="tariffs.charge",
                                verbose_name="passed through on top",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "price sheet",
                        "verbose_name_plural": "price sheets",
                        "ordering": ["tariff", "-valid_from"],
                    },
                ),
                migrations.CreateModel(
                    name="Price",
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
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "name_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="name in English"
                            ),
                        ),
                        (
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        (
                            "unit",
                            models.CharField(
                                choices=[
                                    ("ct/kWh", "ct/kWh"),
                                    ("EUR/year", "€ a year"),
                                    ("EUR/month", "€ a month"),
                                    ("EUR/bill", "€ a bill"),
                                ],
                                max_length=10,
                                verbose_name="unit",
                            ),
                        ),
                        (
                            "net",
                            models.DecimalField(
                                decimal_places=4, max_digits=10, verbose_name="net"
                            ),
                        ),
                        (
                            "register",
                            models.CharField(
                                blank=True,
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
                            "from_kwh",
                            models.PositiveIntegerField(default=0, verbose_name="from kWh a year"),
                        ),
                        (
                            "meter_kind",
                            models.CharField(
                                blank=True,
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
                            "arrangement",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("joint", "One meter for everything"),
                                    ("separate", "A separate meter for the heating or device"),
                                ],
                                max_length=10,
                                verbose_name="metering",
                            ),
                        ),
                        (
                            "modules",
                            models.JSONField(
                                blank=True,
                                default=list,
                                verbose_name="only with these §14a modules",
                            ),
                        ),
                        (
                            "band",
                            models.CharField(
                                blank=True,
                                choices=[("HT", "High"), ("ST", "Standard"), ("NT", "Low")],
                                max_length=2,
                                verbose_name="only in this time band",
                            ),
                        ),
                        (
                            "grid_area",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="supplier.gridarea",
                                verbose_name="grid area",
                            ),
                        ),
                        (
                            "sheet",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="prices",
                                to="tariffs.pricesheet",
                                verbose_name="price sheet",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "price",
                        "verbose_name_plural": "prices",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalPrice",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "name_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="name in English"
                            ),
                        ),
                        (
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        (
                            "unit",
                            models.CharField(
                                choices=[
                                    ("ct/kWh", "ct/kWh"),
                                    ("EUR/year", "€ a year"),
                                    ("EUR/month", "€ a month"),
                                    ("EUR/bill", "€ a bill"),
                                ],
                                max_length=10,
                                verbose_name="unit",
                            ),
                        ),
                        (
                            "net",
                            models.DecimalField(
                                decimal_places=4, max_digits=10, verbose_name="net"
                            ),
                        ),
                        (
                            "register",
                            models.CharField(
                                blank=True,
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
                            "from_kwh",
                            models.PositiveIntegerField(default=0, verbose_name="from kWh a year"),
                        ),
                        (
                            "meter_kind",
                            models.CharField(
                                blank=True,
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
                            "arrangement",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("joint", "One meter for everything"),
                                    ("separate", "A separate meter for the heating or device"),
                                ],
                                max_length=10,
                                verbose_name="metering",
                            ),
                        ),
                        (
                            "modules",
                            models.JSONField(
                                blank=True,
                                default=list,
                                verbose_name="only with these §14a modules",
                            ),
                        ),
                        (
                            "band",
                            models.CharField(
                                blank=True,
                                choices=[("HT", "High"), ("ST", "Standard"), ("NT", "Low")],
                                max_length=2,
                                verbose_name="only in this time band",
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
                            "sheet",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.pricesheet",
                                verbose_name="price sheet",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical price",
                        "verbose_name_plural": "historical prices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalHighRateTime",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        (
                            "first_weekday",
                            models.PositiveSmallIntegerField(
                                choices=[
                                    (0, "Monday"),
                                    (1, "Tuesday"),
                                    (2, "Wednesday"),
                                    (3, "Thursday"),
                                    (4, "Friday"),
                                    (5, "Saturday"),
                                    (6, "Sunday"),
                                ],
                                verbose_name="from weekday",
                            ),
                        ),
                        (
                            "last_weekday",
                            models.PositiveSmallIntegerField(
                                choices=[
                                    (0, "Monday"),
                                    (1, "Tuesday"),
                                    (2, "Wednesday"),
                                    (3, "Thursday"),
                                    (4, "Friday"),
                                    (5, "Saturday"),
                                    (6, "Sunday"),
                                ],
                                verbose_name="to weekday",
                            ),
                        ),
                        ("start", models.TimeField(verbose_name="from")),
                        ("end", models.TimeField(verbose_name="until")),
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
                            "sheet",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.pricesheet",
                                verbose_name="price sheet",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical high-rate time",
                        "verbose_name_plural": "historical high-rate times",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HighRateTime",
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
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        (
                            "first_weekday",
                            models.PositiveSmallIntegerField(
                                choices=[
                                    (0, "Monday"),
                                    (1, "Tuesday"),
                                    (2, "Wednesday"),
                                    (3, "Thursday"),
                                    (4, "Friday"),
                                    (5, "Saturday"),
                                    (6, "Sunday"),
                                ],
                                verbose_name="from weekday",
                            ),
                        ),
                        (
                            "last_weekday",
                            models.PositiveSmallIntegerField(
                                choices=[
                                    (0, "Monday"),
                                    (1, "Tuesday"),
                                    (2, "Wednesday"),
                                    (3, "Thursday"),
                                    (4, "Friday"),
                                    (5, "Saturday"),
                                    (6, "Sunday"),
                                ],
                                verbose_name="to weekday",
                            ),
                        ),
                        ("start", models.TimeField(verbose_name="from")),
                        ("end", models.TimeField(verbose_name="until")),
                        (
                            "sheet",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="high_rate_times",
                                to="tariffs.pricesheet",
                                verbose_name="price sheet",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "high-rate time",
                        "verbose_name_plural": "high-rate times",
                        "ordering": ["first_weekday", "start"],
                    },
                ),
                migrations.CreateModel(
                    name="Tariff",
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
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "name_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="name in English"
                            ),
                        ),
                        ("slug", models.SlugField(unique=True, verbose_name="short name in links")),
                        ("description", models.TextField(blank=True, verbose_name="description")),
                        (
                            "description_en",
                            models.TextField(blank=True, verbose_name="description in English"),
                        ),
                        (
                            "use",
                            models.CharField(
                                choices=[
                                    ("household", "Household"),
                                    ("business", "Business"),
                                    ("heating", "Electric heating"),
                                    ("device", "Heat pump, wallbox or battery"),
                                ],
                                max_length=10,
                                verbose_name="use",
                            ),
                        ),
                        (
                            "is_offered",
                            models.BooleanField(default=False, verbose_name="can be ordered"),
                        ),
                        (
                            "for_private",
                            models.BooleanField(default=True, verbose_name="for private customers"),
                        ),
                        (
                            "for_business",
                            models.BooleanField(default=False, verbose_name="for businesses"),
                        ),
                        (
                            "asks_register_data",
                            models.BooleanField(
                                default=False, verbose_name="firms give register and tax data"
                            ),
                        ),
                        (
                            "may_decline_prepayment_meter",
                            models.BooleanField(
                                default=False, verbose_name="a prepayment meter may be declined"
                            ),
                        ),
                        (
                            "max_kwh",
                            models.PositiveIntegerField(
                                blank=True, null=True, verbose_name="at most kWh a year"
                            ),
                        ),
                        (
                            "billing_month",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                choices=[
                                    (1, "January"),
                                    (2, "February"),
                                    (3, "March"),
                                    (4, "April"),
                                    (5, "May"),
                                    (6, "June"),
                                    (7, "July"),
                                    (8, "August"),
                                    (9, "September"),
                                    (10, "October"),
                                    (11, "November"),
                                    (12, "December"),
                                ],
                                help_text="Leave empty to bill each contract a year after its own start.",
                                null=True,
                                verbose_name="billing year ends in",
                            ),
                        ),
                        (
                            "billing_day",
                            models.PositiveSmallIntegerField(
                                default=31,
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(31),
                                ],
                                verbose_name="on day",
                            ),
                        ),
                        (
                            "fee_schedule",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="tariffs.feeschedule",
                                verbose_name="fee schedule",
                            ),
                        ),
                        (
                            "fuel_product",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="supplier.fuelproduct",
                                verbose_name="power product",
                            ),
                        ),
                        (
                            "grid_areas",
                            models.ManyToManyField(
                                to="supplier.gridarea", verbose_name="grid areas"
                            ),
                        ),
                        (
                            "weights",
                            models.ForeignKey(
                                blank=True,
                                help_text="Leave empty to split consumption evenly by days.",
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="supplier.weightprofile",
                                verbose_name="monthly weights",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "tariff",
                        "verbose_name_plural": "tariffs",
                        "ordering": ["name"],
                    },
                ),
                migrations.AddField(
                    model_name="pricesheet",
                    name="tariff",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sheets",
                        to="tariffs.tariff",
                        verbose_name="tariff",
                    ),
                ),
                migrations.CreateModel(
                    name="HistoricalTerms",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "first_term_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="first term in months",
                            ),
                        ),
                        (
                            "first_term_end_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="or first term until"
                            ),
                        ),
                        (
                            "max_months_from_conclusion",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="at most months from conclusion",
                            ),
                        ),
                        (
                            "renewal_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                help_text="Leave empty if it then runs open-ended.",
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="renews by months",
                            ),
                        ),
                        (
                            "notice",
                            portal.base.fields.SpanField(
                                default="1 months", verbose_name="notice period"
                            ),
                        ),
                        (
                            "notice_to",
                            models.CharField(
                                choices=[
                                    ("any_day", "to any day"),
                                    ("month_end", "to the end of a month"),
                                    ("term_end", "to the end of the term"),
                                ],
                                default="any_day",
                                max_length=20,
                                verbose_name="notice takes effect",
                            ),
                        ),
                        (
                            "guarantee",
                            models.CharField(
                                choices=[
                                    ("none", "No price guarantee"),
                                    ("limited", "Limited price guarantee"),
                                    ("fixed", "Fixed price"),
                                ],
                                default="none",
                                max_length=20,
                                verbose_name="price guarantee",
                            ),
                        ),
                        (
                            "guarantee_end_date",
                            models.DateField(
                                blank=True,
                                help_text="Leave empty for the end of the first term.",
                                null=True,
                                verbose_name="guaranteed until",
                            ),
                        ),
                        (
                            "guarantee_covers_tax",
                            models.BooleanField(
                                default=False,
                                verbose_name="the guarantee covers the electricity tax",
                            ),
                        ),
                        (
                            "price_notice_households",
                            portal.base.fields.SpanField(
                                default="1 months", verbose_name="price notice for households"
                            ),
                        ),
                        (
                            "price_notice_others",
                            portal.base.fields.SpanField(
                                default="2 weeks", verbose_name="price notice for others"
                            ),
                        ),
                        (
                            "price_change_on_first_of_month",
                            models.BooleanField(
                                default=False,
                                verbose_name="prices change only on the first of a month",
                            ),
                        ),
                        (
                            "price_change_only_at_renewal",
                            models.BooleanField(
                                default=False, verbose_name="prices change only at a renewal"
                            ),
                        ),
                        (
                            "price_change_in_first_term",
                            models.BooleanField(
                                default=True, verbose_name="prices may change within the first term"
                            ),
                        ),
                        (
                            "price_change_by_letter",
                            models.BooleanField(
                                default=False, verbose_name="price changes are told by post"
                            ),
                        ),
                        (
                            "price_change_on_web",
                            models.BooleanField(
                                default=False, verbose_name="price changes are published on the web"
                            ),
                        ),
                        (
                            "switch_suspends_price_change",
                            models.BooleanField(
                                default=False,
                                verbose_name="new prices do not bind a customer who is switching",
                            ),
                        ),
                        (
                            "passed_through_rises_need_notice",
                            models.BooleanField(
                                default=True,
                                verbose_name="rises of passed-through parts need notice",
                            ),
                        ),
                        (
                            "new_levies_pass_through",
                            models.BooleanField(
                                default=False, verbose_name="newly introduced levies come on top"
                            ),
                        ),
                        (
                            "terms_notice",
                            portal.base.fields.SpanField(
                                default="6 weeks", verbose_name="notice for a change of terms"
                            ),
                        ),
                        (
                            "terms_change_on_first_of_month",
                            models.BooleanField(
                                default=False,
                                verbose_name="terms change only on the first of a month",
                            ),
                        ),
                        (
                            "transfer",
                            models.CharField(
                                choices=[
                                    ("not_allowed", "Not allowed"),
                                    ("notice", "With notice; the customer may leave"),
                                    ("consent", "With consent, deemed given after the notice"),
                                ],
                                default="not_allowed",
                                max_length=20,
                                verbose_name="transfer to another supplier",
                            ),
                        ),
                        (
                            "transfer_notice",
                            portal.base.fields.SpanField(
                                default="6 weeks", verbose_name="notice for a transfer"
                            ),
                        ),
                        (
                            "move",
                            models.CharField(
                                choices=[
                                    (
                                        "continues_inside",
                                        "Continues inside the grid area, ends outside",
                                    ),
                                    ("ends", "Always ends"),
                                ],
                                default="ends",
                                max_length=20,
                                verbose_name="on a move, the contract",
                            ),
                        ),
                        (
                            "move_notice",
                            portal.base.fields.SpanField(
                                blank=True, null=True, verbose_name="notice period on a move"
                            ),
                        ),
                        (
                            "move_report_ahead",
                            portal.base.fields.SpanField(
                                blank=True, null=True, verbose_name="report a move ahead by"
                            ),
                        ),
                        (
                            "move_report_within",
                            portal.base.fields.SpanField(
                                blank=True, null=True, verbose_name="or report after a move within"
                            ),
                        ),
                        (
                            "move_asks_equipment",
                            models.BooleanField(
                                default=False,
                                verbose_name="ask about the new home's meter and devices",
                            ),
                        ),
                        (
                            "move_asks_landlord",
                            models.BooleanField(default=False, verbose_name="ask for the landlord"),
                        ),
                        (
                            "instalments_per_year",
                            models.PositiveSmallIntegerField(
                                default=11,
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(12),
                                ],
                                verbose_name="instalments a year",
                            ),
                        ),
                        (
                            "instalment_interval_months",
                            models.PositiveSmallIntegerField(
                                default=1,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="months between instalments",
                            ),
                        ),
                        (
                            "instalment_follows_price",
                            models.BooleanField(
                                default=False,
                                verbose_name="instalments follow a price change by its percentage",
                            ),
                        ),
                        (
                            "monthly_bills_with_smart_meter",
                            models.BooleanField(
                                default=False, verbose_name="monthly bills with a smart meter"
                            ),
                        ),
                        (
                            "vat_at_period_end",
                            models.BooleanField(
                                default=False,
                                verbose_name="the VAT rate on a period's last day covers all of it",
                            ),
                        ),
                        (
                            "payment_term",
                            portal.base.fields.SpanField(
                                default="2 weeks", verbose_name="bills fall due after"
                            ),
                        ),
                        (
                            "prenotification_days",
                            models.PositiveSmallIntegerField(
                                default=14, verbose_name="days of notice before a debit"
                            ),
                        ),
                        (
                            "estimate_after",
                            portal.base.fields.SpanField(
                                default="4 weeks",
                                verbose_name="estimate an unanswered reading after",
                            ),
                        ),
                        (
                            "cycle_change_notice",
                            portal.base.fields.SpanField(
                                blank=True,
                                null=True,
                                verbose_name="notice for another billing cycle",
                            ),
                        ),
                        (
                            "cycle_minimum_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="another billing cycle lasts at least months",
                            ),
                        ),
                        (
                            "own_generation_notice",
                            portal.base.fields.SpanField(
                                blank=True, null=True, verbose_name="notice of own generation"
                            ),
                        ),
                        (
                            "grid_corrections_bear_interest",
                            models.BooleanField(
                                default=False,
                                verbose_name="grid charges changed with hindsight bear interest",
                            ),
                        ),
                        (
                            "disconnection_amount",
                            portal.base.fields.MoneyField(
                                blank=True, null=True, verbose_name="disconnection from arrears of"
                            ),
                        ),
                        (
                            "disconnection_instalments",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="and from this many instalments",
                            ),
                        ),
                        (
                            "disconnection_beyond_security",
                            models.BooleanField(
                                default=False, verbose_name="only arrears beyond a security count"
                            ),
                        ),
                        (
                            "disconnection_threat",
                            portal.base.fields.SpanField(
                                default="4 weeks", verbose_name="threat ahead of a disconnection"
                            ),
                        ),
                        (
                            "disconnection_announcement",
                            portal.base.fields.SpanField(
                                blank=True,
                                null=True,
                                verbose_name="announcement ahead of a disconnection",
                            ),
                        ),
                        (
                            "grid_operator_working_days",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="working days for the grid operator to disconnect",
                            ),
                        ),
                        (
                            "termination_threat",
                            portal.base.fields.SpanField(
                                default="2 weeks", verbose_name="threat ahead of a termination"
                            ),
                        ),
                        (
                            "termination_needs_repeated_breach",
                            models.BooleanField(
                                default=False,
                                verbose_name="termination only after a repeated breach",
                            ),
                        ),
                        (
                            "prepayment_on_arrears",
                            models.BooleanField(
                                default=False, verbose_name="prepayment on arrears"
                            ),
                        ),
                        (
                            "prepayment_on_doubt",
                            models.BooleanField(
                                default=False, verbose_name="prepayment on doubt about payment"
                            ),
                        ),
                        (
                            "prepayment_after_defaults",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="prepayment after this many defaults in 12 months",
                            ),
                        ),
                        (
                            "prepayment_after_disconnection",
                            models.BooleanField(
                                default=False, verbose_name="prepayment after a disconnection"
                            ),
                        ),
                        (
                            "prepayment_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                help_text="Leave empty for as many parts as instalments.",
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="prepayment in months' worth",
                            ),
                        ),
                        (
                            "security",
                            models.CharField(
                                choices=[
                                    ("none", "No security"),
                                    ("guarantee", "Bank guarantee"),
                                    ("cash", "Cash, earning the base rate"),
                                ],
                                default="none",
                                max_length=20,
                                verbose_name="security",
                            ),
                        ),
                        (
                            "security_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="security in months' worth",
                            ),
                        ),
                        (
                            "penalty",
                            models.BooleanField(
                                default=False, verbose_name="penalty for theft or false data"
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
                            "conditions",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "terms"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="supplier.legaltext",
                                verbose_name="Terms and conditions",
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
                            "tariff",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.tariff",
                                verbose_name="tariff",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical contract terms",
                        "verbose_name_plural": "historical contract terms",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalTariff_grid_areas",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                        (
                            "gridarea",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_tablespace="",
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="supplier.gridarea",
                            ),
                        ),
                        (
                            "history",
                            models.ForeignKey(
                                db_constraint=False,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                to="tariffs.historicaltariff",
                            ),
                        ),
                        (
                            "tariff",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_tablespace="",
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.tariff",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "HistoricalTariff_grid_areas",
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPriceSheet",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "is_dynamic",
                            models.BooleanField(
                                default=False,
                                help_text="Each quarter hour's day-ahead price is added, so the price per kWh below is the margin. Only for smart meters.",
                                verbose_name="dynamic (§41a EnWG)",
                            ),
                        ),
                        (
                            "remark",
                            models.CharField(
                                blank=True, max_length=300, verbose_name="remark on the price sheet"
                            ),
                        ),
                        (
                            "remark_en",
                            models.CharField(
                                blank=True, max_length=300, verbose_name="remark in English"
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
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "tariff",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.tariff",
                                verbose_name="tariff",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical price sheet",
                        "verbose_name_plural": "historical price sheets",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Terms",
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
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "first_term_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="first term in months",
                            ),
                        ),
                        (
                            "first_term_end_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="or first term until"
                            ),
                        ),
                        (
                            "max_months_from_conclusion",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="at most months from conclusion",
                            ),
                        ),
                        (
                            "renewal_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                help_text="Leave empty if it then runs open-ended.",
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="renews by months",
                            ),
                        ),
                        (
                            "notice",
                            portal.base.fields.SpanField(
                                default="1 months", verbose_name="notice period"
                            ),
                        ),
                        (
                            "notice_to",
                            models.CharField(
                                choices=[
                                    ("any_day", "to any day"),
                                    ("month_end", "to the end of a month"),
                                    ("term_end", "to the end of the term"),
                                ],
                                default="any_day",
                                max_length=20,
                                verbose_name="notice takes effect",
                            ),
                        ),
                        (
                            "guarantee",
                            models.CharField(
                                choices=[
                                    ("none", "No price guarantee"),
                                    ("limited", "Limited price guarantee"),
                                    ("fixed", "Fixed price"),
                                ],
                                default="none",
                                max_length=20,
                                verbose_name="price guarantee",
                            ),
                        ),
                        (
                            "guarantee_end_date",
                            models.DateField(
                                blank=True,
                                help_text="Leave empty for the end of the first term.",
                                null=True,
                                verbose_name="guaranteed until",
                            ),
                        ),
                        (
                            "guarantee_covers_tax",
                            models.BooleanField(
                                default=False,
                                verbose_name="the guarantee covers the electricity tax",
                            ),
                        ),
                        (
                            "price_notice_households",
                            portal.base.fields.SpanField(
                                default="1 months", verbose_name="price notice for households"
                            ),
                        ),
                        (
                            "price_notice_others",
                            portal.base.fields.SpanField(
                                default="2 weeks", verbose_name="price notice for others"
                            ),
                        ),
                        (
                            "price_change_on_first_of_month",
                            models.BooleanField(
                                default=False,
                                verbose_name="prices change only on the first of a month",
                            ),
                        ),
                        (
                            "price_change_only_at_renewal",
                            models.BooleanField(
                                default=False, verbose_name="prices change only at a renewal"
                            ),
                        ),
                        (
                            "price_change_in_first_term",
                            models.BooleanField(
                                default=True, verbose_name="prices may change within the first term"
                            ),
                        ),
                        (
                            "price_change_by_letter",
                            models.BooleanField(
                                default=False, verbose_name="price changes are told by post"
                            ),
                        ),
                        (
                            "price_change_on_web",
                            models.BooleanField(
                                default=False, verbose_name="price changes are published on the web"
                            ),
                        ),
                        (
                            "switch_suspends_price_change",
                            models.BooleanField(
                                default=False,
                                verbose_name="new prices do not bind a customer who is switching",
                            ),
                        ),
                        (
                            "passed_through_rises_need_notice",
                            models.BooleanField(
                                default=True,
                                verbose_name="rises of passed-through parts need notice",
                            ),
                        ),
                        (
                            "new_levies_pass_through",
                            models.BooleanField(
                                default=False, verbose_name="newly introduced levies come on top"
                            ),
                        ),
                        (
                            "terms_notice",
                            portal.base.fields.SpanField(
                                default="6 weeks", verbose_name="notice for a change of terms"
                            ),
                        ),
                        (
                            "terms_change_on_first_of_month",
                            models.BooleanField(
                                default=False,
                                verbose_name="terms change only on the first of a month",
                            ),
                        ),
                        (
                            "transfer",
                            models.CharField(
                                choices=[
                                    ("not_allowed", "Not allowed"),
                                    ("notice", "With notice; the customer may leave"),
                                    ("consent", "With consent, deemed given after the notice"),
                                ],
                                default="not_allowed",
                                max_length=20,
                                verbose_name="transfer to another supplier",
                            ),
                        ),
                        (
                            "transfer_notice",
                            portal.base.fields.SpanField(
                                default="6 weeks", verbose_name="notice for a transfer"
                            ),
                        ),
                        (
                            "move",
                            models.CharField(
                                choices=[
                                    (
                                        "continues_inside",
                                        "Continues inside the grid area, ends outside",
                                    ),
                                    ("ends", "Always ends"),
                                ],
                                default="ends",
                                max_length=20,
                                verbose_name="on a move, the contract",
                            ),
                        ),
                        (
                            "move_notice",
                            portal.base.fields.SpanField(
                                blank=True, null=True, verbose_name="notice period on a move"
                            ),
                        ),
                        (
                            "move_report_ahead",
                            portal.base.fields.SpanField(
                                blank=True, null=True, verbose_name="report a move ahead by"
                            ),
                        ),
                        (
                            "move_report_within",
                            portal.base.fields.SpanField(
                                blank=True, null=True, verbose_name="or report after a move within"
                            ),
                        ),
                        (
                            "move_asks_equipment",
                            models.BooleanField(
                                default=False,
                                verbose_name="ask about the new home's meter and devices",
                            ),
                        ),
                        (
                            "move_asks_landlord",
                            models.BooleanField(default=False, verbose_name="ask for the landlord"),
                        ),
                        (
                            "instalments_per_year",
                            models.PositiveSmallIntegerField(
                                default=11,
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(12),
                                ],
                                verbose_name="instalments a year",
                            ),
                        ),
                        (
                            "instalment_interval_months",
                            models.PositiveSmallIntegerField(
                                default=1,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="months between instalments",
                            ),
                        ),
                        (
                            "instalment_follows_price",
                            models.BooleanField(
                                default=False,
                                verbose_name="instalments follow a price change by its percentage",
                            ),
                        ),
                        (
                            "monthly_bills_with_smart_meter",
                            models.BooleanField(
                                default=False, verbose_name="monthly bills with a smart meter"
                            ),
                        ),
                        (
                            "vat_at_period_end",
                            models.BooleanField(
                                default=False,
                                verbose_name="the VAT rate on a period's last day covers all of it",
                            ),
                        ),
                        (
                            "payment_term",
                            portal.base.fields.SpanField(
                                default="2 weeks", verbose_name="bills fall due after"
                            ),
                        ),
                        (
                            "prenotification_days",
                            models.PositiveSmallIntegerField(
                                default=14, verbose_name="days of notice before a debit"
                            ),
                        ),
                        (
                            "estimate_after",
                            portal.base.fields.SpanField(
                                default="4 weeks",
                                verbose_name="estimate an unanswered reading after",
                            ),
                        ),
                        (
                            "cycle_change_notice",
                            portal.base.fields.SpanField(
                                blank=True,
                                null=True,
                                verbose_name="notice for another billing cycle",
                            ),
                        ),
                        (
                            "cycle_minimum_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="another billing cycle lasts at least months",
                            ),
                        ),
                        (
                            "own_generation_notice",
                            portal.base.fields.SpanField(
                                blank=True, null=True, verbose_name="notice of own generation"
                            ),
                        ),
                        (
                            "grid_corrections_bear_interest",
                            models.BooleanField(
                                default=False,
                                verbose_name="grid charges changed with hindsight bear interest",
                            ),
                        ),
                        (
                            "disconnection_amount",
                            portal.base.fields.MoneyField(
                                blank=True, null=True, verbose_name="disconnection from arrears of"
                            ),
                        ),
                        (
                            "disconnection_instalments",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="and from this many instalments",
                            ),
                        ),
                        (
                            "disconnection_beyond_security",
                            models.BooleanField(
                                default=False, verbose_name="only arrears beyond a security count"
                            ),
                        ),
                        (
                            "disconnection_threat",
                            portal.base.fields.SpanField(
                                default="4 weeks", verbose_name="threat ahead of a disconnection"
                            ),
                        ),
                        (
                            "disconnection_announcement",
                            portal.base.fields.SpanField(
                                blank=True,
                                null=True,
                                verbose_name="announcement ahead of a disconnection",
                            ),
                        ),
                        (
                            "grid_operator_working_days",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="working days for the grid operator to disconnect",
                            ),
                        ),
                        (
                            "termination_threat",
                            portal.base.fields.SpanField(
                                default="2 weeks", verbose_name="threat ahead of a termination"
                            ),
                        ),
                        (
                            "termination_needs_repeated_breach",
                            models.BooleanField(
                                default=False,
                                verbose_name="termination only after a repeated breach",
                            ),
                        ),
                        (
                            "prepayment_on_arrears",
                            models.BooleanField(
                                default=False, verbose_name="prepayment on arrears"
                            ),
                        ),
                        (
                            "prepayment_on_doubt",
                            models.BooleanField(
                                default=False, verbose_name="prepayment on doubt about payment"
                            ),
                        ),
                        (
                            "prepayment_after_defaults",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="prepayment after this many defaults in 12 months",
                            ),
                        ),
                        (
                            "prepayment_after_disconnection",
                            models.BooleanField(
                                default=False, verbose_name="prepayment after a disconnection"
                            ),
                        ),
                        (
                            "prepayment_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                help_text="Leave empty for as many parts as instalments.",
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="prepayment in months' worth",
                            ),
                        ),
                        (
                            "security",
                            models.CharField(
                                choices=[
                                    ("none", "No security"),
                                    ("guarantee", "Bank guarantee"),
                                    ("cash", "Cash, earning the base rate"),
                                ],
                                default="none",
                                max_length=20,
                                verbose_name="security",
                            ),
                        ),
                        (
                            "security_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="security in months' worth",
                            ),
                        ),
                        (
                            "penalty",
                            models.BooleanField(
                                default=False, verbose_name="penalty for theft or false data"
                            ),
                        ),
                        (
                            "conditions",
                            models.ForeignKey(
                                limit_choices_to={"kind": "terms"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="supplier.legaltext",
                                verbose_name="Terms and conditions",
                            ),
                        ),
                        (
                            "tariff",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="terms",
                                to="tariffs.tariff",
                                verbose_name="tariff",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "contract terms",
                        "verbose_name_plural": "contract terms",
                        "ordering": ["tariff", "-valid_from"],
                    },
                ),
                migrations.CreateModel(
                    name="VatRate",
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
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "percent",
                            models.DecimalField(
                                decimal_places=2,
                                max_digits=4,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(50),
                                ],
                                verbose_name="percent",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "VAT rate",
                        "verbose_name_plural": "VAT rates",
                        "ordering": ["-valid_from"],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("valid_from",), name="one_vat_rate_a_day"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="ChargeRate",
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
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "meter_kind",
                            models.CharField(
                                blank=True,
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
                            "from_kwh",
                            models.PositiveIntegerField(default=0, verbose_name="from kWh a year"),
                        ),
                        (
                            "net",
                            models.DecimalField(
                                decimal_places=4, max_digits=10, verbose_name="net"
                            ),
                        ),
                        (
                            "withdrawn_at",
                            models.DateTimeField(
                                editable=False, null=True, verbose_name="withdrawn"
                            ),
                        ),
                        (
                            "charge",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="rates",
                                to="tariffs.charge",
                                verbose_name="levy, tax or grid charge",
                            ),
                        ),
                        (
                            "grid_area",
                            models.ForeignKey(
                                blank=True,
                                help_text="Leave empty for everywhere.",
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="supplier.gridarea",
                                verbose_name="grid area",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "rate",
                        "verbose_name_plural": "rates",
                        "ordering": ["-valid_from", "grid_area_id", "meter_kind", "from_kwh"],
                        "constraints": [
                            models.UniqueConstraint(
                                models.F("charge"),
                                models.F("valid_from"),
                                django.db.models.functions.comparison.Coalesce(
                                    "grid_area", 0, output_field=models.BigIntegerField()
                                ),
                                models.F("meter_kind"),
                                models.F("from_kwh"),
                                condition=models.Q(("withdrawn_at", None)),
                                name="one_rate_a_day",
                                violation_error_message="This rate is already entered for this day.",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Fee",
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
                            "is_frozen",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="agreed or billed"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("reminder", "Reminder"),
                                    ("collection_visit", "Collection visit"),
                                    ("returned_debit", "Returned debit"),
                                    ("disconnection", "Disconnection"),
                                    ("disconnection_outside", "Disconnection from outside"),
                                    ("cutting", "Cutting the connection"),
                                    ("reconnection", "Reconnection in office hours"),
                                    ("reconnection_late", "Reconnection at other times"),
                                    ("not_met", "Not met for a disconnection or reconnection"),
                                    ("access_refused", "Access refused"),
                                    ("extra_bill", "Extra bill"),
                                    ("reprint", "Paper copy or reprint"),
                                    ("history", "Consumption history"),
                                    ("meter_test", "Meter test that the meter passes"),
                                    ("early_smart_meter", "Smart meter ahead of schedule"),
                                ],
                                max_length=30,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "amount",
                            portal.base.fields.MoneyField(
                                default=Decimal("0.00"),
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="amount",
                            ),
                        ),
                        (
                            "vat",
                            models.CharField(
                                choices=[
                                    ("on_top", "Net, VAT on top"),
                                    ("included", "Gross, VAT included"),
                                    ("none", "Without VAT"),
                                ],
                                max_length=10,
                                verbose_name="VAT",
                            ),
                        ),
                        (
                            "cost",
                            models.CharField(
                                choices=[
                                    ("flat", "The amount"),
                                    ("at_least", "Actual cost, at least the amount"),
                                    ("plus", "Actual cost plus the amount"),
                                ],
                                default="flat",
                                max_length=10,
                                verbose_name="charged is",
                            ),
                        ),
                        (
                            "usual_cost",
                            portal.base.fields.MoneyField(
                                blank=True,
                                help_text="For a fee at cost. A threat of disconnection must name a figure (§41f EnWG).",
                                null=True,
                                verbose_name="usual cost, net",
                            ),
                        ),
                        (
                            "is_per_meter",
                            models.BooleanField(default=False, verbose_name="per meter"),
                        ),
                        (
                            "schedule",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="fees",
                                to="tariffs.feeschedule",
                                verbose_name="fee schedule",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "fee",
                        "verbose_name_plural": "fees",
                        "ordering": ["id"],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("schedule", "kind", "valid_from"), name="one_fee_a_day"
                            )
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="modulesheet",
                    constraint=models.UniqueConstraint(
                        fields=("grid_area", "year"), name="one_module_sheet_a_year"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="pricesheet",
                    constraint=models.UniqueConstraint(
                        fields=("tariff", "valid_from"), name="one_sheet_a_day"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="terms",
                    constraint=models.UniqueConstraint(
                        fields=("tariff", "valid_from"), name="one_set_of_terms_a_day"
                    ),
                ),
            ]
        )
    ]
