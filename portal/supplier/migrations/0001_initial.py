from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.colours
import portal.base.fields
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contenttypes", "0002_remove_content_type_name"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="ComparisonGroup",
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
                            "kwh",
                            models.PositiveIntegerField(verbose_name="yearly consumption in kWh"),
                        ),
                    ],
                    options={
                        "verbose_name": "comparison group",
                        "verbose_name_plural": "comparison groups",
                        "ordering": ["use", "kwh"],
                    },
                ),
                migrations.CreateModel(
                    name="FuelProduct",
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
                        "verbose_name": "power product",
                        "verbose_name_plural": "power products",
                    },
                ),
                migrations.CreateModel(
                    name="GridArea",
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
                            "name",
                            models.CharField(max_length=120, unique=True, verbose_name="name"),
                        ),
                        (
                            "operator_name",
                            models.CharField(max_length=120, verbose_name="grid operator"),
                        ),
                        (
                            "operator_code",
                            portal.base.fields.IdentifierField(
                                max_length=13, verbose_name="grid operator's code number"
                            ),
                        ),
                        (
                            "charges_url",
                            models.URLField(
                                help_text="Bills for 2026 must point to it.",
                                verbose_name="web page with its grid charges",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "grid area",
                        "verbose_name_plural": "grid areas",
                        "ordering": ["name"],
                    },
                ),
                migrations.CreateModel(
                    name="MeterOperator",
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
                            "code",
                            portal.base.fields.IdentifierField(
                                max_length=13, unique=True, verbose_name="code number"
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "meter operator",
                        "verbose_name_plural": "meter operators",
                        "ordering": ["name"],
                    },
                ),
                migrations.CreateModel(
                    name="WeightProfile",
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
                            "january",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="January",
                            ),
                        ),
                        (
                            "february",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="February",
                            ),
                        ),
                        (
                            "march",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="March",
                            ),
                        ),
                        (
                            "april",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="April",
                            ),
                        ),
                        (
                            "may",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="May",
                            ),
                        ),
                        (
                            "june",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="June",
                            ),
                        ),
                        (
                            "july",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="July",
                            ),
                        ),
                        (
                            "august",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="August",
                            ),
                        ),
                        (
                            "september",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="September",
                            ),
                        ),
                        (
                            "october",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="October",
                            ),
                        ),
                        (
                            "november",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="November",
                            ),
                        ),
                        (
                            "december",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="December",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "monthly weights",
                        "verbose_name_plural": "monthly weights",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalComparisonGroup",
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
                            "kwh",
                            models.PositiveIntegerField(verbose_name="yearly consumption in kWh"),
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
                        "verbose_name": "historical comparison group",
                        "verbose_name_plural": "historical comparison groups",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalFuelMix",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("year", models.PositiveSmallIntegerField(verbose_name="year of supply")),
                        (
                            "scope",
                            models.CharField(
                                choices=[
                                    ("company", "Our overall mix"),
                                    ("product", "A product's mix"),
                                    ("residual", "Our remaining mix"),
                                    ("germany", "German average"),
                                ],
                                max_length=10,
                                verbose_name="scope",
                            ),
                        ),
                        (
                            "nuclear",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Nuclear",
                            ),
                        ),
                        (
                            "coal",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Coal",
                            ),
                        ),
                        (
                            "gas",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Natural gas",
                            ),
                        ),
                        (
                            "other_fossil",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Other fossil fuels",
                            ),
                        ),
                        (
                            "eeg",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Renewables supported under the EEG",
                            ),
                        ),
                        (
                            "tenant_power",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Tenant power supported under the EEG",
                            ),
                        ),
                        (
                            "renewable",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Renewables with guarantees of origin, not supported under the EEG",
                            ),
                        ),
                        (
                            "co2",
                            models.DecimalField(
                                decimal_places=0,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="CO₂ emissions in g/kWh",
                            ),
                        ),
                        (
                            "radioactive_waste",
                            models.DecimalField(
                                decimal_places=4,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Radioactive waste in g/kWh",
                            ),
                        ),
                        (
                            "origin",
                            models.CharField(
                                blank=True,
                                help_text="With their shares, such as “Norwegen 70 %, Österreich 30 %”.",
                                max_length=200,
                                verbose_name="countries of the guarantees of origin",
                            ),
                        ),
                        (
                            "origin_en",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="countries in English"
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
                            "product",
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
                    ],
                    options={
                        "verbose_name": "historical fuel mix",
                        "verbose_name_plural": "historical fuel mixes",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalFuelProduct",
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
                        "verbose_name": "historical power product",
                        "verbose_name_plural": "historical power products",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalLegalText",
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
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("terms", "Terms and conditions"),
                                    ("withdrawal", "Withdrawal notice"),
                                    ("mandate", "Direct debit mandate"),
                                    ("contract_information", "Statutory contract information"),
                                    ("bill_information", "Statutory information on bills"),
                                    ("privacy", "Privacy notice"),
                                    ("imprint", "Imprint"),
                                    ("accessibility", "Accessibility statement"),
                                ],
                                max_length=30,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "body",
                            models.TextField(
                                help_text="An empty line starts a paragraph, “# ” a heading and “- ” a list item.",
                                verbose_name="text",
                            ),
                        ),
                        ("body_en", models.TextField(blank=True, verbose_name="text in English")),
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
                        "verbose_name": "historical legal text",
                        "verbose_name_plural": "historical legal texts",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalMeterOperator",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "code",
                            portal.base.fields.IdentifierField(
                                db_index=True, max_length=13, verbose_name="code number"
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
                        "verbose_name": "historical meter operator",
                        "verbose_name_plural": "historical meter operators",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPostcode",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "code",
                            portal.base.fields.IdentifierField(
                                db_index=True, max_length=5, verbose_name="postcode"
                            ),
                        ),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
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
                        "verbose_name": "historical postcode",
                        "verbose_name_plural": "historical postcodes",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalSupplier",
                    fields=[
                        (
                            "street",
                            models.CharField(max_length=70, verbose_name="street and number"),
                        ),
                        ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
                        (
                            "id",
                            models.PositiveSmallIntegerField(
                                db_index=True, default=1, editable=False
                            ),
                        ),
                        ("name", models.CharField(max_length=70, verbose_name="name")),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("BW", "Baden-Württemberg"),
                                    ("BY", "Bavaria"),
                                    ("BE", "Berlin"),
                                    ("BB", "Brandenburg"),
                                    ("HB", "Bremen"),
                                    ("HH", "Hamburg"),
                                    ("HE", "Hesse"),
                                    ("MV", "Mecklenburg-Western Pomerania"),
                                    ("NI", "Lower Saxony"),
                                    ("NW", "North Rhine-Westphalia"),
                                    ("RP", "Rhineland-Palatinate"),
                                    ("SL", "Saarland"),
                                    ("SN", "Saxony"),
                                    ("ST", "Saxony-Anhalt"),
                                    ("SH", "Schleswig-Holstein"),
                                    ("TH", "Thuringia"),
                                ],
                                help_text="Its public holidays count for deadlines.",
                                max_length=2,
                                verbose_name="federal state",
                            ),
                        ),
                        (
                            "register_court",
                            models.CharField(max_length=70, verbose_name="register court"),
                        ),
                        (
                            "register_number",
                            models.CharField(max_length=30, verbose_name="register number"),
                        ),
                        ("directors", models.CharField(max_length=140, verbose_name="management")),
                        (
                            "vat_id",
                            models.CharField(blank=True, max_length=14, verbose_name="VAT ID"),
                        ),
                        (
                            "tax_number",
                            models.CharField(blank=True, max_length=20, verbose_name="tax number"),
                        ),
                        ("email", models.EmailField(max_length=254, verbose_name="email address")),
                        ("phone", models.CharField(max_length=30, verbose_name="customer hotline")),
                        (
                            "office_hours",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="office hours"
                            ),
                        ),
                        (
                            "office_hours_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="office hours in English"
                            ),
                        ),
                        ("website", models.URLField(verbose_name="website")),
                        (
                            "partner_code",
                            portal.base.fields.IdentifierField(
                                blank=True,
                                max_length=13,
                                verbose_name="own code number as a supplier",
                            ),
                        ),
                        (
                            "arbitration",
                            models.CharField(
                                default="Schlichtungsstelle Energie e. V., Friedrichstraße 133, 10117 Berlin, 030 2757240-0, www.schlichtungsstelle-energie.de",
                                max_length=300,
                                verbose_name="arbitration body",
                            ),
                        ),
                        (
                            "consumer_service",
                            models.CharField(
                                default="Bundesnetzagentur, Verbraucherservice Energie, Postfach 8001, 53105 Bonn, 0228 141516, verbraucherservice-energie@bnetza.de",
                                max_length=300,
                                verbose_name="the regulator's consumer service",
                            ),
                        ),
                        (
                            "iban",
                            portal.base.fields.IdentifierField(max_length=34, verbose_name="IBAN"),
                        ),
                        ("bic", models.CharField(max_length=11, verbose_name="BIC")),
                        ("bank_name", models.CharField(max_length=70, verbose_name="bank")),
                        (
                            "creditor_id",
                            portal.base.fields.IdentifierField(
                                max_length=35, verbose_name="creditor ID"
                            ),
                        ),
                        (
                            "logo",
                            models.TextField(
                                blank=True,
                                help_text="PNG or JPEG, about 600 pixels wide.",
                                max_length=100,
                                validators=[
                                    django.core.validators.FileExtensionValidator(
                                        ["png", "jpg", "jpeg"]
                                    )
                                ],
                                verbose_name="logo",
                            ),
                        ),
                        (
                            "colour",
                            models.CharField(
                                default="#0b5c8a",
                                max_length=7,
                                validators=[portal.base.colours.validate_accent],
                                verbose_name="accent colour",
                            ),
                        ),
                        (
                            "processing_days",
                            models.PositiveSmallIntegerField(
                                default=3,
                                help_text="Counted into the earliest start that the order form offers.",
                                verbose_name="days to confirm an order",
                            ),
                        ),
                        (
                            "hold_balance",
                            portal.base.fields.MoneyField(
                                default=Decimal("1500.00"),
                                help_text="Euros owed or to be refunded. A person then looks at the bill first.",
                                verbose_name="hold bills from a balance of",
                            ),
                        ),
                        (
                            "hold_growth_percent",
                            models.PositiveSmallIntegerField(
                                default=100, verbose_name="hold bills when consumption grows by (%)"
                            ),
                        ),
                        ("is_demo", models.BooleanField(default=False, editable=False)),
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
                        "verbose_name": "historical supplier",
                        "verbose_name_plural": "historical supplier",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalWeightProfile",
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
                            "january",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="January",
                            ),
                        ),
                        (
                            "february",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="February",
                            ),
                        ),
                        (
                            "march",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="March",
                            ),
                        ),
                        (
                            "april",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="April",
                            ),
                        ),
                        (
                            "may",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="May",
                            ),
                        ),
                        (
                            "june",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="June",
                            ),
                        ),
                        (
                            "july",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="July",
                            ),
                        ),
                        (
                            "august",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="August",
                            ),
                        ),
                        (
                            "september",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="September",
                            ),
                        ),
                        (
                            "october",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="October",
                            ),
                        ),
                        (
                            "november",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="November",
                            ),
                        ),
                        (
                            "december",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="December",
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
                        "verbose_name": "historical monthly weights",
                        "verbose_name_plural": "historical monthly weights",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="LegalText",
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
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("terms", "Terms and conditions"),
                                    ("withdrawal", "Withdrawal notice"),
                                    ("mandate", "Direct debit mandate"),
                                    ("contract_information", "Statutory contract information"),
                                    ("bill_information", "Statutory information on bills"),
                                    ("privacy", "Privacy notice"),
                                    ("imprint", "Imprint"),
                                    ("accessibility", "Accessibility statement"),
                                ],
                                max_length=30,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "body",
                            models.TextField(
                                help_text="An empty line starts a paragraph, “# ” a heading and “- ” a list item.",
                                verbose_name="text",
                            ),
                        ),
                        ("body_en", models.TextField(blank=True, verbose_name="text in English")),
                    ],
                    options={
                        "verbose_name": "legal text",
                        "verbose_name_plural": "legal texts",
                        "ordering": ["kind", "-valid_from"],
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("kind", "terms"), _negated=True),
                                fields=("kind", "valid_from"),
                                name="one_text_of_a_kind_a_day",
                                violation_error_message="A text of this kind already begins on this day.",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalGridArea",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "name",
                            models.CharField(db_index=True, max_length=120, verbose_name="name"),
                        ),
                        (
                            "operator_name",
                            models.CharField(max_length=120, verbose_name="grid operator"),
                        ),
                        (
                            "operator_code",
                            portal.base.fields.IdentifierField(
                                max_length=13, verbose_name="grid operator's code number"
                            ),
                        ),
                        (
                            "charges_url",
                            models.URLField(
                                help_text="Bills for 2026 must point to it.",
                                verbose_name="web page with its grid charges",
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
                            "meter_operator",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="supplier.meteroperator",
                                verbose_name="default meter operator",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical grid area",
                        "verbose_name_plural": "historical grid areas",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.AddField(
                    model_name="gridarea",
                    name="meter_operator",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="supplier.meteroperator",
                        verbose_name="default meter operator",
                    ),
                ),
                migrations.CreateModel(
                    name="Postcode",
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
                            "code",
                            portal.base.fields.IdentifierField(
                                max_length=5, unique=True, verbose_name="postcode"
                            ),
                        ),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
                        (
                            "grid_area",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="postcodes",
                                to="supplier.gridarea",
                                verbose_name="grid area",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "postcode",
                        "verbose_name_plural": "postcodes",
                        "ordering": ["code"],
                    },
                ),
                migrations.CreateModel(
                    name="Supplier",
                    fields=[
                        (
                            "street",
                            models.CharField(max_length=70, verbose_name="street and number"),
                        ),
                        ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
                        (
                            "id",
                            models.PositiveSmallIntegerField(
                                default=1, editable=False, primary_key=True, serialize=False
                            ),
                        ),
                        ("name", models.CharField(max_length=70, verbose_name="name")),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("BW", "Baden-Württemberg"),
                                    ("BY", "Bavaria"),
                                    ("BE", "Berlin"),
                                    ("BB", "Brandenburg"),
                                    ("HB", "Bremen"),
                                    ("HH", "Hamburg"),
                                    ("HE", "Hesse"),
                                    ("MV", "Mecklenburg-Western Pomerania"),
                                    ("NI", "Lower Saxony"),
                                    ("NW", "North Rhine-Westphalia"),
                                    ("RP", "Rhineland-Palatinate"),
                                    ("SL", "Saarland"),
                                    ("SN", "Saxony"),
                                    ("ST", "Saxony-Anhalt"),
                                    ("SH", "Schleswig-Holstein"),
                                    ("TH", "Thuringia"),
                                ],
                                help_text="Its public holidays count for deadlines.",
                                max_length=2,
                                verbose_name="federal state",
                            ),
                        ),
                        (
                            "register_court",
                            models.CharField(max_length=70, verbose_name="register court"),
                        ),
                        (
                            "register_number",
                            models.CharField(max_length=30, verbose_name="register number"),
                        ),
                        ("directors", models.CharField(max_length=140, verbose_name="management")),
                        (
                            "vat_id",
                            models.CharField(blank=True, max_length=14, verbose_name="VAT ID"),
                        ),
                        (
                            "tax_number",
                            models.CharField(blank=True, max_length=20, verbose_name="tax number"),
                        ),
                        ("email", models.EmailField(max_length=254, verbose_name="email address")),
                        ("phone", models.CharField(max_length=30, verbose_name="customer hotline")),
                        (
                            "office_hours",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="office hours"
                            ),
                        ),
                        (
                            "office_hours_en",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="office hours in English"
                            ),
                        ),
                        ("website", models.URLField(verbose_name="website")),
                        (
                            "partner_code",
                            portal.base.fields.IdentifierField(
                                blank=True,
                                max_length=13,
                                verbose_name="own code number as a supplier",
                            ),
                        ),
                        (
                            "arbitration",
                            models.CharField(
                                default="Schlichtungsstelle Energie e. V., Friedrichstraße 133, 10117 Berlin, 030 2757240-0, www.schlichtungsstelle-energie.de",
                                max_length=300,
                                verbose_name="arbitration body",
                            ),
                        ),
                        (
                            "consumer_service",
                            models.CharField(
                                default="Bundesnetzagentur, Verbraucherservice Energie, Postfach 8001, 53105 Bonn, 0228 141516, verbraucherservice-energie@bnetza.de",
                                max_length=300,
                                verbose_name="the regulator's consumer service",
                            ),
                        ),
                        (
                            "iban",
                            portal.base.fields.IdentifierField(max_length=34, verbose_name="IBAN"),
                        ),
                        ("bic", models.CharField(max_length=11, verbose_name="BIC")),
                        ("bank_name", models.CharField(max_length=70, verbose_name="bank")),
                        (
                            "creditor_id",
                            portal.base.fields.IdentifierField(
                                max_length=35, verbose_name="creditor ID"
                            ),
                        ),
                        (
                            "logo",
                            models.ImageField(
                                blank=True,
                                help_text="PNG or JPEG, about 600 pixels wide.",
                                upload_to="logos",
                                validators=[
                                    django.core.validators.FileExtensionValidator(
                                        ["png", "jpg", "jpeg"]
                                    )
                                ],
                                verbose_name="logo",
                            ),
                        ),
                        (
                            "colour",
                            models.CharField(
                                default="#0b5c8a",
                                max_length=7,
                                validators=[portal.base.colours.validate_accent],
                                verbose_name="accent colour",
                            ),
                        ),
                        (
                            "processing_days",
                            models.PositiveSmallIntegerField(
                                default=3,
                                help_text="Counted into the earliest start that the order form offers.",
                                verbose_name="days to confirm an order",
                            ),
                        ),
                        (
                            "hold_balance",
                            portal.base.fields.MoneyField(
                                default=Decimal("1500.00"),
                                help_text="Euros owed or to be refunded. A person then looks at the bill first.",
                                verbose_name="hold bills from a balance of",
                            ),
                        ),
                        (
                            "hold_growth_percent",
                            models.PositiveSmallIntegerField(
                                default=100, verbose_name="hold bills when consumption grows by (%)"
                            ),
                        ),
                        ("is_demo", models.BooleanField(default=False, editable=False)),
                    ],
                    options={
                        "verbose_name": "supplier",
                        "verbose_name_plural": "supplier",
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(("id", 1)), name="one_supplier"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="FuelMix",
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
                        ("year", models.PositiveSmallIntegerField(verbose_name="year of supply")),
                        (
                            "scope",
                            models.CharField(
                                choices=[
                                    ("company", "Our overall mix"),
                                    ("product", "A product's mix"),
                                    ("residual", "Our remaining mix"),
                                    ("germany", "German average"),
                                ],
                                max_length=10,
                                verbose_name="scope",
                            ),
                        ),
                        (
                            "nuclear",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Nuclear",
                            ),
                        ),
                        (
                            "coal",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Coal",
                            ),
                        ),
                        (
                            "gas",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Natural gas",
                            ),
                        ),
                        (
                            "other_fossil",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Other fossil fuels",
                            ),
                        ),
                        (
                            "eeg",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Renewables supported under the EEG",
                            ),
                        ),
                        (
                            "tenant_power",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Tenant power supported under the EEG",
                            ),
                        ),
                        (
                            "renewable",
                            models.DecimalField(
                                decimal_places=1,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Renewables with guarantees of origin, not supported under the EEG",
                            ),
                        ),
                        (
                            "co2",
                            models.DecimalField(
                                decimal_places=0,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="CO₂ emissions in g/kWh",
                            ),
                        ),
                        (
                            "radioactive_waste",
                            models.DecimalField(
                                decimal_places=4,
                                default=0,
                                max_digits=9,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Radioactive waste in g/kWh",
                            ),
                        ),
                        (
                            "origin",
                            models.CharField(
                                blank=True,
                                help_text="With their shares, such as “Norwegen 70 %, Österreich 30 %”.",
                                max_length=200,
                                verbose_name="countries of the guarantees of origin",
                            ),
                        ),
                        (
                            "origin_en",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="countries in English"
                            ),
                        ),
                        (
                            "product",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                to="supplier.fuelproduct",
                                verbose_name="power product",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "fuel mix",
                        "verbose_name_plural": "fuel mixes",
                        "ordering": ["-year", "scope"],
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("product", None)),
                                fields=("year", "scope"),
                                name="one_mix_a_scope",
                                violation_error_message="This mix is already entered for this year.",
                            ),
                            models.UniqueConstraint(
                                fields=("year", "product"), name="one_mix_a_product"
                            ),
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="WorkItem",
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
                                    ("order", "Orders to confirm"),
                                    ("reading", "Readings to check"),
                                    ("bill", "Held bills"),
                                    ("mail", "Failed mail"),
                                    ("document", "Documents that could not be made"),
                                    ("opening_reading", "Missing opening readings"),
                                    ("refund", "Refunds to pay"),
                                    ("declaration", "Withdrawals and cancellations to check"),
                                    (
                                        "grid_message",
                                        "Messages to grid operators and old suppliers",
                                    ),
                                    ("inquiry", "Requests and complaints"),
                                    ("payment", "Payments to match"),
                                    ("bank_file", "Files for the bank"),
                                    ("arrears", "Arrears to decide on"),
                                    ("meter_to_read", "Meters to read"),
                                    ("print", "Letters to print in time"),
                                    ("failed", "Daily work that failed"),
                                    ("missing_data", "Figures to enter"),
                                ],
                                max_length=30,
                                verbose_name="kind",
                            ),
                        ),
                        ("subject_id", models.PositiveBigIntegerField()),
                        ("title", models.CharField(max_length=200, verbose_name="concerns")),
                        ("cause_de", models.TextField()),
                        ("cause_en", models.TextField()),
                        ("due_date", models.DateField(verbose_name="due")),
                        (
                            "created_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now, verbose_name="created"
                            ),
                        ),
                        (
                            "done_at",
                            models.DateTimeField(blank=True, null=True, verbose_name="done"),
                        ),
                        (
                            "done_by",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="done by",
                            ),
                        ),
                        (
                            "subject_type",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="contenttypes.contenttype",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "worklist item",
                        "verbose_name_plural": "worklist",
                        "ordering": ["due_date", "id"],
                        "indexes": [
                            models.Index(
                                condition=models.Q(("done_at", None)),
                                fields=["kind", "due_date", "id"],
                                name="open_work",
                            ),
                            models.Index(
                                condition=models.Q(("done_at", None)),
                                fields=["due_date", "id"],
                                name="most_urgent_work",
                            ),
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("done_at", None)),
                                fields=("subject_type", "subject_id", "kind"),
                                name="one_open_item_a_subject",
                            )
                        ],
                    },
                ),
            ]
        )
    ]
