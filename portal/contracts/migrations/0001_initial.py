import uuid

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.countries
import portal.base.fields
import portal.base.snapshots
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0002_initial"),
        ("documents", "0001_initial"),
        ("metering", "0001_initial"),
        ("supplier", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Change",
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
                                    ("price", "New price sheet"),
                                    ("passed_through_rise", "Higher passed-through parts"),
                                    ("terms", "New terms"),
                                    ("transfer", "Transfer to another supplier"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "new_supplier",
                            models.CharField(
                                blank=True,
                                max_length=200,
                                verbose_name="new supplier, with address",
                            ),
                        ),
                        (
                            "wished_date",
                            models.DateField(
                                help_text="A contract that cannot change by then follows as soon as it can.",
                                verbose_name="from",
                            ),
                        ),
                        (
                            "reason",
                            models.TextField(
                                help_text="The letter must say why, and under which clause (§41(5) EnWG).",
                                verbose_name="cause and preconditions",
                            ),
                        ),
                        (
                            "reason_en",
                            models.TextField(blank=True, verbose_name="cause in English"),
                        ),
                        (
                            "released_date",
                            models.DateField(editable=False, null=True, verbose_name="released"),
                        ),
                        (
                            "sheet",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tariffs.pricesheet",
                                verbose_name="new price sheet",
                            ),
                        ),
                        (
                            "tariff",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tariffs.tariff",
                                verbose_name="tariff",
                            ),
                        ),
                        (
                            "terms",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tariffs.terms",
                                verbose_name="new terms",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "change of price or terms",
                        "verbose_name_plural": "changes of price or terms",
                    },
                ),
                migrations.CreateModel(
                    name="Contract",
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
                            models.CharField(
                                editable=False,
                                max_length=20,
                                unique=True,
                                verbose_name="contract number",
                            ),
                        ),
                        ("concluded_date", models.DateField(verbose_name="concluded on")),
                        ("start_date", models.DateField(verbose_name="start of supply")),
                        (
                            "first_term_end_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="first term until"
                            ),
                        ),
                        (
                            "end_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="last day of supply"
                            ),
                        ),
                        (
                            "withdrawn_date",
                            models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
                        ),
                        (
                            "is_household",
                            models.BooleanField(
                                help_text="§3 EnWG: private use, or business use of up to 10,000 kWh a year.",
                                verbose_name="household customer",
                            ),
                        ),
                        (
                            "instalment_day",
                            models.PositiveSmallIntegerField(
                                default=1,
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(28),
                                ],
                                verbose_name="instalments fall due on day",
                            ),
                        ),
                        (
                            "customer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="contracts",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                        (
                            "follows",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="successors",
                                to="contracts.contract",
                                verbose_name="replaces contract",
                            ),
                        ),
                        (
                            "mandate",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="contracts",
                                to="customers.mandate",
                                verbose_name="mandate",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "contract",
                        "verbose_name_plural": "contracts",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalChange",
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
                                    ("price", "New price sheet"),
                                    ("passed_through_rise", "Higher passed-through parts"),
                                    ("terms", "New terms"),
                                    ("transfer", "Transfer to another supplier"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "new_supplier",
                            models.CharField(
                                blank=True,
                                max_length=200,
                                verbose_name="new supplier, with address",
                            ),
                        ),
                        (
                            "wished_date",
                            models.DateField(
                                help_text="A contract that cannot change by then follows as soon as it can.",
                                verbose_name="from",
                            ),
                        ),
                        (
                            "reason",
                            models.TextField(
                                help_text="The letter must say why, and under which clause (§41(5) EnWG).",
                                verbose_name="cause and preconditions",
                            ),
                        ),
                        (
                            "reason_en",
                            models.TextField(blank=True, verbose_name="cause in English"),
                        ),
                        (
                            "released_date",
                            models.DateField(editable=False, null=True, verbose_name="released"),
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
                                to="tariffs.pricesheet",
                                verbose_name="new price sheet",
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
                        (
                            "terms",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.terms",
                                verbose_name="new terms",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical change of price or terms",
                        "verbose_name_plural": "historical changes of price or terms",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalLevyRelief",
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
                                    ("heat_pump", "Heat pump on its own meter (§22 EnFG)"),
                                    ("feed_back", "Wallbox that feeds back (§21(3) EnFG)"),
                                ],
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        ("declared_date", models.DateField(verbose_name="declared on")),
                        ("first_date", models.DateField(verbose_name="first day")),
                        (
                            "last_date",
                            models.DateField(blank=True, null=True, verbose_name="last day"),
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
                            "customer",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="customers.customer",
                                verbose_name="customer",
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
                        "verbose_name": "historical levy exemption",
                        "verbose_name_plural": "historical levy exemptions",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalOrder",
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
                        ("key", models.UUIDField(db_index=True, editable=False)),
                        (
                            "number",
                            models.CharField(
                                db_index=True,
                                editable=False,
                                max_length=20,
                                verbose_name="order number",
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("unverified", "Email address not yet verified"),
                                    ("open", "To be confirmed"),
                                    ("confirmed", "Confirmed"),
                                    ("declined", "Declined"),
                                    ("withdrawn", "Withdrawn"),
                                    ("expired", "Expired"),
                                ],
                                db_index=True,
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("placed_at", models.DateTimeField(verbose_name="ordered")),
                        (
                            "decided_at",
                            models.DateTimeField(blank=True, null=True, verbose_name="decided"),
                        ),
                        (
                            "decline_reason",
                            models.TextField(blank=True, verbose_name="reason for declining"),
                        ),
                        (
                            "stated_customer_number",
                            models.CharField(
                                blank=True, max_length=20, verbose_name="existing customer number"
                            ),
                        ),
                        (
                            "yearly_cost",
                            portal.base.fields.MoneyField(verbose_name="yearly cost shown"),
                        ),
                        (
                            "malo_id",
                            portal.base.fields.IdentifierField(
                                blank=True, max_length=11, verbose_name="market location ID"
                            ),
                        ),
                        (
                            "meter_number",
                            portal.base.fields.IdentifierField(
                                max_length=30, verbose_name="meter number"
                            ),
                        ),
                        (
                            "meter_kind",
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
                            "heating",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("heat_pump", "Heat pump"),
                                    ("storage_heater", "Storage heating"),
                                    ("direct_heater", "Direct heating"),
                                ],
                                max_length=20,
                                verbose_name="heating system",
                            ),
                        ),
                        (
                            "module",
                            models.CharField(
                                choices=[
                                    ("none", "No module"),
                                    ("1", "Module 1"),
                                    ("2", "Module 2"),
                                    ("1+3", "Modules 1 and 3"),
                                ],
                                default="none",
                                max_length=4,
                                verbose_name="§14a module",
                            ),
                        ),
                        (
                            "expected_kwh",
                            models.PositiveIntegerField(
                                verbose_name="expected kWh a year (single or high rate)"
                            ),
                        ),
                        (
                            "expected_kwh_nt",
                            models.PositiveIntegerField(
                                default=0, verbose_name="expected kWh a year (low rate)"
                            ),
                        ),
                        (
                            "reading_date",
                            models.DateField(blank=True, null=True, verbose_name="read on"),
                        ),
                        (
                            "reading",
                            models.DecimalField(
                                blank=True,
                                decimal_places=3,
                                max_digits=12,
                                null=True,
                                verbose_name="reading (single or high rate)",
                            ),
                        ),
                        (
                            "reading_nt",
                            models.DecimalField(
                                blank=True,
                                decimal_places=3,
                                max_digits=12,
                                null=True,
                                verbose_name="reading (low rate)",
                            ),
                        ),
                        (
                            "occasion",
                            models.CharField(
                                choices=[
                                    ("move_in", "Moving in"),
                                    ("switch", "Switching supplier"),
                                ],
                                max_length=10,
                                verbose_name="occasion",
                            ),
                        ),
                        (
                            "wished_start_date",
                            models.DateField(
                                blank=True,
                                help_text="Empty means as soon as possible.",
                                null=True,
                                verbose_name="wished start",
                            ),
                        ),
                        (
                            "wants_early_start",
                            models.BooleanField(
                                default=False,
                                verbose_name="Start of supply within the withdrawal period",
                            ),
                        ),
                        (
                            "old_supplier",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="present supplier"
                            ),
                        ),
                        (
                            "old_customer_number",
                            models.CharField(
                                blank=True, max_length=40, verbose_name="customer number there"
                            ),
                        ),
                        (
                            "old_contract_end_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="already cancelled as of"
                            ),
                        ),
                        (
                            "gives_power_of_attorney",
                            models.BooleanField(
                                default=False,
                                verbose_name="Power of attorney to cancel the old contract",
                            ),
                        ),
                        (
                            "remark",
                            models.TextField(blank=True, max_length=2000, verbose_name="remark"),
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
                            "customer",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                        (
                            "decided_by",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="decided by",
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
                            "mandate",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="customers.mandate",
                                verbose_name="mandate",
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
                        (
                            "terms",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.terms",
                                verbose_name="contract terms",
                            ),
                        ),
                        (
                            "withdrawal_notice",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="supplier.legaltext",
                                verbose_name="Withdrawal notice",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical order",
                        "verbose_name_plural": "historical orders",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPriceBinding",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        ("rates_date", models.DateField(editable=False)),
                        ("last_rate_id", models.PositiveBigIntegerField(editable=False)),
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
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.contract",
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
                        "verbose_name": "historical agreed prices",
                        "verbose_name_plural": "historical agreed prices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalSupply",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("first_date", models.DateField(verbose_name="first day")),
                        (
                            "last_date",
                            models.DateField(blank=True, null=True, verbose_name="last day"),
                        ),
                        (
                            "expected_kwh",
                            models.PositiveIntegerField(
                                verbose_name="expected kWh a year (single or high rate)"
                            ),
                        ),
                        (
                            "expected_kwh_nt",
                            models.PositiveIntegerField(
                                default=0, verbose_name="expected kWh a year (low rate)"
                            ),
                        ),
                        (
                            "earlier_kwh",
                            models.PositiveIntegerField(
                                blank=True,
                                help_text="From the previous supplier or system, for the comparison on the bill.",
                                null=True,
                                verbose_name="consumption in the year before our first bill, in kWh",
                            ),
                        ),
                        (
                            "cycle_months",
                            models.PositiveSmallIntegerField(
                                choices=[
                                    (12, "Yearly"),
                                    (6, "Half-yearly"),
                                    (3, "Quarterly"),
                                    (1, "Monthly"),
                                ],
                                default=12,
                                verbose_name="billing cycle",
                            ),
                        ),
                        ("period_first_date", models.DateField(verbose_name="not yet billed from")),
                        (
                            "period_last_date",
                            models.DateField(
                                db_index=True, null=True, verbose_name="next bill through"
                            ),
                        ),
                        (
                            "informed_date",
                            models.DateField(
                                editable=False, verbose_name="billing information sent through"
                            ),
                        ),
                        (
                            "quarter_hours_date",
                            models.DateField(
                                editable=False,
                                null=True,
                                verbose_name="billed from quarter hours since",
                            ),
                        ),
                        (
                            "wants_quarterly_information",
                            models.BooleanField(
                                default=False, verbose_name="billing information every three months"
                            ),
                        ),
                        (
                            "is_read_by_us",
                            models.BooleanField(
                                default=False,
                                help_text="For a household that has objected to reading it (§40a EnWG).",
                                verbose_name="we read the meter",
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
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.contract",
                                verbose_name="contract",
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
                        "verbose_name": "historical supply",
                        "verbose_name_plural": "historical supplies",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalTermsBinding",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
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
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.contract",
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
                            "terms",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="tariffs.terms",
                                verbose_name="contract terms",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical agreed terms",
                        "verbose_name_plural": "historical agreed terms",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="MarketExport",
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
                        ("created_at", models.DateTimeField(verbose_name="created")),
                        (
                            "created_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="exported by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "export of market messages",
                        "verbose_name_plural": "exports of market messages",
                    },
                ),
                migrations.CreateModel(
                    name="Order",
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
                        ("key", models.UUIDField(editable=False, unique=True)),
                        (
                            "number",
                            models.CharField(
                                editable=False,
                                max_length=20,
                                unique=True,
                                verbose_name="order number",
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("unverified", "Email address not yet verified"),
                                    ("open", "To be confirmed"),
                                    ("confirmed", "Confirmed"),
                                    ("declined", "Declined"),
                                    ("withdrawn", "Withdrawn"),
                                    ("expired", "Expired"),
                                ],
                                db_index=True,
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("placed_at", models.DateTimeField(verbose_name="ordered")),
                        (
                            "decided_at",
                            models.DateTimeField(blank=True, null=True, verbose_name="decided"),
                        ),
                        (
                            "decline_reason",
                            models.TextField(blank=True, verbose_name="reason for declining"),
                        ),
                        (
                            "stated_customer_number",
                            models.CharField(
                                blank=True, max_length=20, verbose_name="existing customer number"
                            ),
                        ),
                        (
                            "yearly_cost",
                            portal.base.fields.MoneyField(verbose_name="yearly cost shown"),
                        ),
                        (
                            "malo_id",
                            portal.base.fields.IdentifierField(
                                blank=True, max_length=11, verbose_name="market location ID"
                            ),
                        ),
                        (
                            "meter_number",
                            portal.base.fields.IdentifierField(
                                max_length=30, verbose_name="meter number"
                            ),
                        ),
                        (
                            "meter_kind",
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
                            "heating",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("heat_pump", "Heat pump"),
                                    ("storage_heater", "Storage heating"),
                                    ("direct_heater", "Direct heating"),
                                ],
                                max_length=20,
                                verbose_name="heating system",
                            ),
                        ),
                        (
                            "module",
                            models.CharField(
                                choices=[
                                    ("none", "No module"),
                                    ("1", "Module 1"),
                                    ("2", "Module 2"),
                                    ("1+3", "Modules 1 and 3"),
                                ],
                                default="none",
                                max_length=4,
                                verbose_name="§14a module",
                            ),
                        ),
                        (
                            "expected_kwh",
                            models.PositiveIntegerField(
                                verbose_name="expected kWh a year (single or high rate)"
                            ),
                        ),
                        (
                            "expected_kwh_nt",
                            models.PositiveIntegerField(
                                default=0, verbose_name="expected kWh a year (low rate)"
                            ),
                        ),
                        (
                            "reading_date",
                            models.DateField(blank=True, null=True, verbose_name="read on"),
                        ),
                        (
                            "reading",
                            models.DecimalField(
                                blank=True,
                                decimal_places=3,
                                max_digits=12,
                                null=True,
                                verbose_name="reading (single or high rate)",
                            ),
                        ),
                        (
                            "reading_nt",
                            models.DecimalField(
                                blank=True,
                                decimal_places=3,
                                max_digits=12,
                                null=True,
                                verbose_name="reading (low rate)",
                            ),
                        ),
                        (
                            "occasion",
                            models.CharField(
                                choices=[
                                    ("move_in", "Moving in"),
                                    ("switch", "Switching supplier"),
                                ],
                                max_length=10,
                                verbose_name="occasion",
                            ),
                        ),
                        (
                            "wished_start_date",
                            models.DateField(
                                blank=True,
                                help_text="Empty means as soon as possible.",
                                null=True,
                                verbose_name="wished start",
                            ),
                        ),
                        (
                            "wants_early_start",
                            models.BooleanField(
                                default=False,
                                verbose_name="Start of supply within the withdrawal period",
                            ),
                        ),
                        (
                            "old_supplier",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="present supplier"
                            ),
                        ),
                        (
                            "old_customer_number",
                            models.CharField(
                                blank=True, max_length=40, verbose_name="customer number there"
                            ),
                        ),
                        (
                            "old_contract_end_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="already cancelled as of"
                            ),
                        ),
                        (
                            "gives_power_of_attorney",
                            models.BooleanField(
                                default=False,
                                verbose_name="Power of attorney to cancel the old contract",
                            ),
                        ),
                        (
                            "remark",
                            models.TextField(blank=True, max_length=2000, verbose_name="remark"),
                        ),
                        (
                            "customer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="orders",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                        (
                            "decided_by",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="decided by",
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
                            "mandate",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="customers.mandate",
                                verbose_name="mandate",
                            ),
                        ),
                        (
                            "sheet",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tariffs.pricesheet",
                                verbose_name="price sheet",
                            ),
                        ),
                        (
                            "terms",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="tariffs.terms",
                                verbose_name="contract terms",
                            ),
                        ),
                        (
                            "withdrawal_notice",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="supplier.legaltext",
                                verbose_name="Withdrawal notice",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "order",
                        "verbose_name_plural": "orders",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalDeclaration",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "key",
                            models.UUIDField(db_index=True, default=uuid.uuid4, editable=False),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("withdrawal", "Withdrawal"),
                                    ("ordinary", "Ordinary cancellation"),
                                    ("change", "Cancellation over a change of price or terms"),
                                    ("move", "Cancellation because of a move"),
                                    ("cause", "Cancellation for another important reason"),
                                ],
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "channel",
                            models.CharField(
                                choices=[
                                    ("button", "On the website"),
                                    ("letter", "By letter"),
                                    ("email", "By email"),
                                    ("phone", "By phone"),
                                ],
                                default="button",
                                max_length=6,
                                verbose_name="received",
                            ),
                        ),
                        (
                            "received_at",
                            models.DateTimeField(db_index=True, verbose_name="received on"),
                        ),
                        (
                            "sent_date",
                            models.DateField(blank=True, null=True, verbose_name="sent on"),
                        ),
                        ("name", models.CharField(max_length=140, verbose_name="name")),
                        (
                            "reference",
                            models.CharField(
                                max_length=140, verbose_name="contract, order or customer number"
                            ),
                        ),
                        (
                            "postcode",
                            models.CharField(blank=True, max_length=10, verbose_name="postcode"),
                        ),
                        (
                            "email",
                            models.EmailField(
                                blank=True,
                                db_index=True,
                                max_length=254,
                                verbose_name="email address",
                            ),
                        ),
                        (
                            "language",
                            models.CharField(
                                choices=[("de", "Deutsch"), ("en", "English")],
                                default="de",
                                max_length=2,
                                verbose_name="language",
                            ),
                        ),
                        (
                            "wished_date",
                            models.DateField(blank=True, null=True, verbose_name="wished last day"),
                        ),
                        (
                            "reason",
                            models.TextField(blank=True, max_length=2000, verbose_name="reason"),
                        ),
                        (
                            "new_street",
                            models.CharField(
                                blank=True, max_length=70, verbose_name="new street and number"
                            ),
                        ),
                        (
                            "new_postcode",
                            models.CharField(
                                blank=True, max_length=10, verbose_name="new postcode"
                            ),
                        ),
                        (
                            "new_city",
                            models.CharField(blank=True, max_length=35, verbose_name="new town"),
                        ),
                        ("origin", models.CharField(blank=True, editable=False, max_length=32)),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("to_check", "To be checked"),
                                    ("effective", "Effective"),
                                    ("rejected", "Rejected"),
                                    ("undone", "Undone"),
                                ],
                                default="to_check",
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        (
                            "motive",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("badly_advised", "I was badly advised"),
                                    ("better_offer", "I found a better offer"),
                                    ("service", "I was unhappy with the service"),
                                    ("other", "Another reason"),
                                ],
                                max_length=20,
                                verbose_name="why withdrawn",
                            ),
                        ),
                        ("earlier_end_date", models.DateField(editable=False, null=True)),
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
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "earlier_mandate",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="customers.mandate",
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
                            "receipt",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="documents.document",
                                verbose_name="acknowledgement of receipt",
                            ),
                        ),
                        (
                            "recorded_by",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="recorded by",
                            ),
                        ),
                        (
                            "order",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.order",
                                verbose_name="order",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical withdrawal or cancellation",
                        "verbose_name_plural": "historical withdrawals and cancellations",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalContract",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "number",
                            models.CharField(
                                db_index=True,
                                editable=False,
                                max_length=20,
                                verbose_name="contract number",
                            ),
                        ),
                        ("concluded_date", models.DateField(verbose_name="concluded on")),
                        ("start_date", models.DateField(verbose_name="start of supply")),
                        (
                            "first_term_end_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="first term until"
                            ),
                        ),
                        (
                            "end_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="last day of supply"
                            ),
                        ),
                        (
                            "withdrawn_date",
                            models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
                        ),
                        (
                            "is_household",
                            models.BooleanField(
                                help_text="§3 EnWG: private use, or business use of up to 10,000 kWh a year.",
                                verbose_name="household customer",
                            ),
                        ),
                        (
                            "instalment_day",
                            models.PositiveSmallIntegerField(
                                default=1,
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(28),
                                ],
                                verbose_name="instalments fall due on day",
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
                            "customer",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                        (
                            "follows",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.contract",
                                verbose_name="replaces contract",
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
                            "mandate",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="customers.mandate",
                                verbose_name="mandate",
                            ),
                        ),
                        (
                            "order",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.order",
                                verbose_name="order",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical contract",
                        "verbose_name_plural": "historical contracts",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Declaration",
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
                        ("key", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("withdrawal", "Withdrawal"),
                                    ("ordinary", "Ordinary cancellation"),
                                    ("change", "Cancellation over a change of price or terms"),
                                    ("move", "Cancellation because of a move"),
                                    ("cause", "Cancellation for another important reason"),
                                ],
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "channel",
                            models.CharField(
                                choices=[
                                    ("button", "On the website"),
                                    ("letter", "By letter"),
                                    ("email", "By email"),
                                    ("phone", "By phone"),
                                ],
                                default="button",
                                max_length=6,
                                verbose_name="received",
                            ),
                        ),
                        (
                            "received_at",
                            models.DateTimeField(db_index=True, verbose_name="received on"),
                        ),
                        (
                            "sent_date",
                            models.DateField(blank=True, null=True, verbose_name="sent on"),
                        ),
                        ("name", models.CharField(max_length=140, verbose_name="name")),
                        (
                            "reference",
                            models.CharField(
                                max_length=140, verbose_name="contract, order or customer number"
                            ),
                        ),
                        (
                            "postcode",
                            models.CharField(blank=True, max_length=10, verbose_name="postcode"),
                        ),
                        (
                            "email",
                            models.EmailField(
                                blank=True,
                                db_index=True,
                                max_length=254,
                                verbose_name="email address",
                            ),
                        ),
                        (
                            "language",
                            models.CharField(
                                choices=[("de", "Deutsch"), ("en", "English")],
                                default="de",
                                max_length=2,
                                verbose_name="language",
                            ),
                        ),
                        (
                            "wished_date",
                            models.DateField(blank=True, null=True, verbose_name="wished last day"),
                        ),
                        (
                            "reason",
                            models.TextField(blank=True, max_length=2000, verbose_name="reason"),
                        ),
                        (
                            "new_street",
                            models.CharField(
                                blank=True, max_length=70, verbose_name="new street and number"
                            ),
                        ),
                        (
                            "new_postcode",
                            models.CharField(
                                blank=True, max_length=10, verbose_name="new postcode"
                            ),
                        ),
                        (
                            "new_city",
                            models.CharField(blank=True, max_length=35, verbose_name="new town"),
                        ),
                        ("origin", models.CharField(blank=True, editable=False, max_length=32)),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("to_check", "To be checked"),
                                    ("effective", "Effective"),
                                    ("rejected", "Rejected"),
                                    ("undone", "Undone"),
                                ],
                                default="to_check",
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        (
                            "motive",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("badly_advised", "I was badly advised"),
                                    ("better_offer", "I found a better offer"),
                                    ("service", "I was unhappy with the service"),
                                    ("other", "Another reason"),
                                ],
                                max_length=20,
                                verbose_name="why withdrawn",
                            ),
                        ),
                        ("earlier_end_date", models.DateField(editable=False, null=True)),
                        (
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="declarations",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "earlier_mandate",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="customers.mandate",
                            ),
                        ),
                        (
                            "receipt",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="documents.document",
                                verbose_name="acknowledgement of receipt",
                            ),
                        ),
                        (
                            "recorded_by",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="recorded by",
                            ),
                        ),
                        (
                            "order",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="contracts.order",
                                verbose_name="order",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "withdrawal or cancellation",
                        "verbose_name_plural": "withdrawals and cancellations",
                    },
                ),
                migrations.AddField(
                    model_name="contract",
                    name="order",
                    field=models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contract",
                        to="contracts.order",
                        verbose_name="order",
                    ),
                ),
                migrations.CreateModel(
                    name="OrderedDevice",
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
                            "order",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="devices",
                                to="contracts.order",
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
                    name="Supply",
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
                        ("first_date", models.DateField(verbose_name="first day")),
                        (
                            "last_date",
                            models.DateField(blank=True, null=True, verbose_name="last day"),
                        ),
                        (
                            "expected_kwh",
                            models.PositiveIntegerField(
                                verbose_name="expected kWh a year (single or high rate)"
                            ),
                        ),
                        (
                            "expected_kwh_nt",
                            models.PositiveIntegerField(
                                default=0, verbose_name="expected kWh a year (low rate)"
                            ),
                        ),
                        (
                            "earlier_kwh",
                            models.PositiveIntegerField(
                                blank=True,
                                help_text="From the previous supplier or system, for the comparison on the bill.",
                                null=True,
                                verbose_name="consumption in the year before our first bill, in kWh",
                            ),
                        ),
                        (
                            "cycle_months",
                            models.PositiveSmallIntegerField(
                                choices=[
                                    (12, "Yearly"),
                                    (6, "Half-yearly"),
                                    (3, "Quarterly"),
                                    (1, "Monthly"),
                                ],
                                default=12,
                                verbose_name="billing cycle",
                            ),
                        ),
                        ("period_first_date", models.DateField(verbose_name="not yet billed from")),
                        (
                            "period_last_date",
                            models.DateField(
                                db_index=True, null=True, verbose_name="next bill through"
                            ),
                        ),
                        (
                            "informed_date",
                            models.DateField(
                                editable=False, verbose_name="billing information sent through"
                            ),
                        ),
                        (
                            "quarter_hours_date",
                            models.DateField(
                                editable=False,
                                null=True,
                                verbose_name="billed from quarter hours since",
                            ),
                        ),
                        (
                            "wants_quarterly_information",
                            models.BooleanField(
                                default=False, verbose_name="billing information every three months"
                            ),
                        ),
                        (
                            "is_read_by_us",
                            models.BooleanField(
                                default=False,
                                help_text="For a household that has objected to reading it (§40a EnWG).",
                                verbose_name="we read the meter",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="supplies",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="supplies",
                                to="metering.supplypoint",
                                verbose_name="supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "supply",
                        "verbose_name_plural": "supplies",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="ReadingRequest",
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
                        ("for_date", models.DateField(verbose_name="reading of")),
                        ("token", models.CharField(editable=False, max_length=20, unique=True)),
                        ("asked_date", models.DateField(verbose_name="asked on")),
                        (
                            "reminded_date",
                            models.DateField(blank=True, null=True, verbose_name="reminded on"),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reading_requests",
                                to="contracts.supply",
                                verbose_name="supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "request for a reading",
                        "verbose_name_plural": "requests for readings",
                    },
                ),
                migrations.CreateModel(
                    name="Move",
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
                            "status",
                            models.CharField(
                                choices=[
                                    ("to_check", "To be checked"),
                                    ("continued", "The contract moves along"),
                                    ("ended", "The contract ends"),
                                    ("undone", "Undone"),
                                ],
                                default="to_check",
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("received_date", models.DateField(verbose_name="received on")),
                        ("move_out_date", models.DateField(verbose_name="keys handed back on")),
                        (
                            "landlord",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="landlord or next tenant"
                            ),
                        ),
                        (
                            "country",
                            models.CharField(
                                choices=portal.base.countries.country_choices,
                                default="DE",
                                max_length=2,
                                verbose_name="country",
                            ),
                        ),
                        (
                            "move_in_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="keys of the new home from"
                            ),
                        ),
                        (
                            "malo_id",
                            portal.base.fields.IdentifierField(
                                blank=True, max_length=11, verbose_name="market location ID"
                            ),
                        ),
                        (
                            "meter_number",
                            portal.base.fields.IdentifierField(
                                blank=True, max_length=30, verbose_name="meter number"
                            ),
                        ),
                        (
                            "meter_kind",
                            models.CharField(
                                choices=[
                                    ("single_rate", "Single-rate meter"),
                                    ("two_rate", "Two-rate meter"),
                                    ("modern", "Digital meter"),
                                    ("smart", "Smart meter"),
                                ],
                                default="single_rate",
                                max_length=12,
                                verbose_name="meter type",
                            ),
                        ),
                        (
                            "has_control_box",
                            models.BooleanField(default=False, verbose_name="has a control box"),
                        ),
                        (
                            "has_device",
                            models.BooleanField(
                                default=False, verbose_name="has a heat pump, wallbox or battery"
                            ),
                        ),
                        (
                            "last_date",
                            models.DateField(
                                editable=False, verbose_name="last day at the old address"
                            ),
                        ),
                        (
                            "offer_by_date",
                            models.DateField(
                                editable=False, null=True, verbose_name="offer due by"
                            ),
                        ),
                        ("is_forwarded", models.BooleanField(default=False, editable=False)),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="moves",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "declaration",
                            models.OneToOneField(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="move",
                                to="contracts.declaration",
                                verbose_name="declaration",
                            ),
                        ),
                        (
                            "new_supply",
                            models.OneToOneField(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="contracts.supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "move",
                        "verbose_name_plural": "moves",
                    },
                ),
                migrations.CreateModel(
                    name="ModulePeriod",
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
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "module",
                            models.CharField(
                                choices=[
                                    ("none", "No module"),
                                    ("1", "Module 1"),
                                    ("2", "Module 2"),
                                    ("1+3", "Modules 1 and 3"),
                                ],
                                max_length=4,
                                verbose_name="§14a module",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="modules",
                                to="contracts.supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "§14a module",
                        "verbose_name_plural": "§14a modules",
                        "ordering": ["valid_from"],
                    },
                ),
                migrations.CreateModel(
                    name="MarketMessage",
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
                                    ("start", "Register the start of supply"),
                                    ("end", "Register the end of supply"),
                                    ("cancel_old", "Cancel with the old supplier"),
                                    ("module", "Change the §14a module"),
                                    ("levy_relief", "Report a levy exemption"),
                                    ("smart_meter", "Order a smart meter"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("held", "Held back"),
                                    ("to_send", "To be sent"),
                                    ("sent", "Sent, no answer yet"),
                                    ("confirmed", "Confirmed"),
                                    ("rejected", "Rejected"),
                                    ("void", "No longer needed"),
                                ],
                                db_index=True,
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("effective_date", models.DateField(verbose_name="as of")),
                        (
                            "is_move",
                            models.BooleanField(default=False, verbose_name="because of a move"),
                        ),
                        (
                            "module",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("none", "No module"),
                                    ("1", "Module 1"),
                                    ("2", "Module 2"),
                                    ("1+3", "Modules 1 and 3"),
                                ],
                                max_length=4,
                                verbose_name="§14a module",
                            ),
                        ),
                        ("release_date", models.DateField(verbose_name="not before")),
                        ("due_date", models.DateField(verbose_name="send by")),
                        ("sent_date", models.DateField(blank=True, null=True, verbose_name="sent")),
                        (
                            "answer_date",
                            models.DateField(blank=True, null=True, verbose_name="answered"),
                        ),
                        ("answer", models.TextField(blank=True, verbose_name="answer")),
                        (
                            "export",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="messages",
                                to="contracts.marketexport",
                                verbose_name="export of market messages",
                            ),
                        ),
                        (
                            "letter",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to="documents.document",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="market_messages",
                                to="contracts.supply",
                                verbose_name="supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "market message",
                        "verbose_name_plural": "market messages",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalMove",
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
                            "status",
                            models.CharField(
                                choices=[
                                    ("to_check", "To be checked"),
                                    ("continued", "The contract moves along"),
                                    ("ended", "The contract ends"),
                                    ("undone", "Undone"),
                                ],
                                default="to_check",
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("received_date", models.DateField(verbose_name="received on")),
                        ("move_out_date", models.DateField(verbose_name="keys handed back on")),
                        (
                            "landlord",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="landlord or next tenant"
                            ),
                        ),
                        (
                            "country",
                            models.CharField(
                                choices=portal.base.countries.country_choices,
                                default="DE",
                                max_length=2,
                                verbose_name="country",
                            ),
                        ),
                        (
                            "move_in_date",
                            models.DateField(
                                blank=True, null=True, verbose_name="keys of the new home from"
                            ),
                        ),
                        (
                            "malo_id",
                            portal.base.fields.IdentifierField(
                                blank=True, max_length=11, verbose_name="market location ID"
                            ),
                        ),
                        (
                            "meter_number",
                            portal.base.fields.IdentifierField(
                                blank=True, max_length=30, verbose_name="meter number"
                            ),
                        ),
                        (
                            "meter_kind",
                            models.CharField(
                                choices=[
                                    ("single_rate", "Single-rate meter"),
                                    ("two_rate", "Two-rate meter"),
                                    ("modern", "Digital meter"),
                                    ("smart", "Smart meter"),
                                ],
                                default="single_rate",
                                max_length=12,
                                verbose_name="meter type",
                            ),
                        ),
                        (
                            "has_control_box",
                            models.BooleanField(default=False, verbose_name="has a control box"),
                        ),
                        (
                            "has_device",
                            models.BooleanField(
                                default=False, verbose_name="has a heat pump, wallbox or battery"
                            ),
                        ),
                        (
                            "last_date",
                            models.DateField(
                                editable=False, verbose_name="last day at the old address"
                            ),
                        ),
                        (
                            "offer_by_date",
                            models.DateField(
                                editable=False, null=True, verbose_name="offer due by"
                            ),
                        ),
                        ("is_forwarded", models.BooleanField(default=False, editable=False)),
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
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "declaration",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.declaration",
                                verbose_name="declaration",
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
                            "new_supply",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical move",
                        "verbose_name_plural": "historical moves",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalModulePeriod",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "module",
                            models.CharField(
                                choices=[
                                    ("none", "No module"),
                                    ("1", "Module 1"),
                                    ("2", "Module 2"),
                                    ("1+3", "Modules 1 and 3"),
                                ],
                                max_length=4,
                                verbose_name="§14a module",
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
                            "supply",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical §14a module",
                        "verbose_name_plural": "historical §14a modules",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalMarketMessage",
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
                                    ("start", "Register the start of supply"),
                                    ("end", "Register the end of supply"),
                                    ("cancel_old", "Cancel with the old supplier"),
                                    ("module", "Change the §14a module"),
                                    ("levy_relief", "Report a levy exemption"),
                                    ("smart_meter", "Order a smart meter"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("held", "Held back"),
                                    ("to_send", "To be sent"),
                                    ("sent", "Sent, no answer yet"),
                                    ("confirmed", "Confirmed"),
                                    ("rejected", "Rejected"),
                                    ("void", "No longer needed"),
                                ],
                                db_index=True,
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("effective_date", models.DateField(verbose_name="as of")),
                        (
                            "is_move",
                            models.BooleanField(default=False, verbose_name="because of a move"),
                        ),
                        (
                            "module",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("none", "No module"),
                                    ("1", "Module 1"),
                                    ("2", "Module 2"),
                                    ("1+3", "Modules 1 and 3"),
                                ],
                                max_length=4,
                                verbose_name="§14a module",
                            ),
                        ),
                        ("release_date", models.DateField(verbose_name="not before")),
                        ("due_date", models.DateField(verbose_name="send by")),
                        ("sent_date", models.DateField(blank=True, null=True, verbose_name="sent")),
                        (
                            "answer_date",
                            models.DateField(blank=True, null=True, verbose_name="answered"),
                        ),
                        ("answer", models.TextField(blank=True, verbose_name="answer")),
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
                            "letter",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="documents.document",
                            ),
                        ),
                        (
                            "export",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.marketexport",
                                verbose_name="export of market messages",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.supply",
                                verbose_name="supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical market message",
                        "verbose_name_plural": "historical market messages",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="BillingCut",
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
                        ("last_date", models.DateField(verbose_name="last day")),
                        (
                            "next_cycle_months",
                            models.PositiveSmallIntegerField(
                                blank=True,
                                choices=[
                                    (12, "Yearly"),
                                    (6, "Half-yearly"),
                                    (3, "Quarterly"),
                                    (1, "Monthly"),
                                ],
                                null=True,
                                verbose_name="billing cycle",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="cuts",
                                to="contracts.supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "interim bill",
                        "verbose_name_plural": "interim bills",
                        "ordering": ["last_date"],
                    },
                ),
                migrations.CreateModel(
                    name="TermsBinding",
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
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="terms_bindings",
                                to="contracts.contract",
                            ),
                        ),
                        (
                            "terms",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bindings",
                                to="tariffs.terms",
                                verbose_name="contract terms",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "agreed terms",
                        "verbose_name_plural": "agreed terms",
                        "ordering": ["valid_from"],
                    },
                ),
                migrations.CreateModel(
                    name="LevyRelief",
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
                                    ("heat_pump", "Heat pump on its own meter (§22 EnFG)"),
                                    ("feed_back", "Wallbox that feeds back (§21(3) EnFG)"),
                                ],
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        ("declared_date", models.DateField(verbose_name="declared on")),
                        ("first_date", models.DateField(verbose_name="first day")),
                        (
                            "last_date",
                            models.DateField(blank=True, null=True, verbose_name="last day"),
                        ),
                        (
                            "customer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="levy_reliefs",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="levy_reliefs",
                                to="metering.supplypoint",
                                verbose_name="supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "levy exemption",
                        "verbose_name_plural": "levy exemptions",
                        "ordering": ["id"],
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("last_date", None)),
                                fields=("customer", "point", "kind"),
                                name="one_open_relief_of_a_kind",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Notice",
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
                            "status",
                            models.CharField(
                                choices=[
                                    ("planned", "Planned"),
                                    ("written", "Written, not yet out"),
                                    ("binding", "Sent in time"),
                                    ("dropped", "Does not apply"),
                                ],
                                default="planned",
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("effective_date", models.DateField(verbose_name="from")),
                        ("send_by_date", models.DateField(verbose_name="send by")),
                        ("by_post", models.BooleanField(verbose_name="by post")),
                        (
                            "yearly_before",
                            portal.base.fields.MoneyField(null=True, verbose_name="a year, before"),
                        ),
                        (
                            "yearly_after",
                            portal.base.fields.MoneyField(null=True, verbose_name="a year, after"),
                        ),
                        ("last_rate_id", models.PositiveBigIntegerField(null=True)),
                        (
                            "instalments",
                            portal.base.fields.SnapshotField(
                                decoder=portal.base.snapshots.Decoder,
                                default=dict,
                                editable=False,
                                encoder=portal.base.snapshots.Encoder,
                            ),
                        ),
                        ("cause_de", models.TextField(blank=True)),
                        ("cause_en", models.TextField(blank=True)),
                        (
                            "change",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="notices",
                                to="contracts.change",
                                verbose_name="announced change",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="notices",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "document",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="documents.document",
                                verbose_name="letter",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "notice of a change",
                        "verbose_name_plural": "notices of changes",
                        "ordering": ["id"],
                        "indexes": [
                            models.Index(
                                fields=["status", "send_by_date"], name="notices_to_see_to"
                            )
                        ],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("change", "contract"), name="one_notice_a_change"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="PriceBinding",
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
                        ("valid_from", models.DateField(verbose_name="valid from")),
                        ("rates_date", models.DateField(editable=False)),
                        ("last_rate_id", models.PositiveBigIntegerField(editable=False)),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="price_bindings",
                                to="contracts.contract",
                            ),
                        ),
                        (
                            "sheet",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bindings",
                                to="tariffs.pricesheet",
                                verbose_name="price sheet",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "agreed prices",
                        "verbose_name_plural": "agreed prices",
                        "ordering": ["valid_from"],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("contract", "valid_from"), name="one_sheet_binds"
                            )
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="supply",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("last_date", None)),
                        fields=("point",),
                        name="one_open_supply_a_point",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="readingrequest",
                    constraint=models.UniqueConstraint(
                        fields=("supply", "for_date"), name="one_request_a_day"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="moduleperiod",
                    constraint=models.UniqueConstraint(
                        fields=("supply", "valid_from"), name="one_module_a_day"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="billingcut",
                    constraint=models.UniqueConstraint(
                        fields=("supply", "last_date"), name="one_cut_a_day"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="termsbinding",
                    constraint=models.UniqueConstraint(
                        fields=("contract", "valid_from"), name="one_set_of_terms_binds"
                    ),
                ),
            ]
        )
    ]
