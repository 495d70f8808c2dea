import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0002_initial"),
        ("metering", "0001_initial"),
        ("supplier", "0001_initial"),
        ("tariffs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Contract",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        editable=False, max_length=20, unique=True, verbose_name="contract number"
                    ),
                ),
                ("concluded_date", models.DateField(verbose_name="concluded on")),
                ("start_date", models.DateField(verbose_name="start of supply")),
                (
                    "first_term_end_date",
                    models.DateField(blank=True, null=True, verbose_name="first term until"),
                ),
                (
                    "end_date",
                    models.DateField(blank=True, null=True, verbose_name="last day of supply"),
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
            name="HistoricalOrder",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("street", models.CharField(max_length=70, verbose_name="street and number")),
                ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                ("city", models.CharField(max_length=35, verbose_name="town")),
                ("key", models.UUIDField(db_index=True, editable=False)),
                (
                    "number",
                    models.CharField(
                        db_index=True, editable=False, max_length=20, verbose_name="order number"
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
                        ],
                        db_index=True,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("placed_at", models.DateTimeField(verbose_name="ordered")),
                ("decided_at", models.DateTimeField(blank=True, null=True, verbose_name="decided")),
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
                ("yearly_cost", portal.base.fields.MoneyField(verbose_name="yearly cost shown")),
                (
                    "malo_id",
                    portal.base.fields.IdentifierField(
                        blank=True, max_length=11, verbose_name="market location ID"
                    ),
                ),
                (
                    "meter_number",
                    portal.base.fields.IdentifierField(max_length=30, verbose_name="meter number"),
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
                ("reading_date", models.DateField(blank=True, null=True, verbose_name="read on")),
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
                        choices=[("move_in", "Moving in"), ("switch", "Switching supplier")],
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
                        default=False, verbose_name="Start of supply within the withdrawal period"
                    ),
                ),
                (
                    "old_supplier",
                    models.CharField(blank=True, max_length=120, verbose_name="present supplier"),
                ),
                (
                    "old_customer_number",
                    models.CharField(
                        blank=True, max_length=40, verbose_name="customer number there"
                    ),
                ),
                (
                    "old_contract_end_date",
                    models.DateField(blank=True, null=True, verbose_name="already cancelled as of"),
                ),
                (
                    "gives_power_of_attorney",
                    models.BooleanField(
                        default=False, verbose_name="Power of attorney to cancel the old contract"
                    ),
                ),
                ("remark", models.TextField(blank=True, max_length=2000, verbose_name="remark")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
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
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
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
                ("last_date", models.DateField(blank=True, null=True, verbose_name="last day")),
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
                        verbose_name="kWh in the year before our first bill",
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
                    models.DateField(db_index=True, null=True, verbose_name="next bill through"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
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
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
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
            name="Order",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("street", models.CharField(max_length=70, verbose_name="street and number")),
                ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                ("city", models.CharField(max_length=35, verbose_name="town")),
                ("key", models.UUIDField(editable=False, unique=True)),
                (
                    "number",
                    models.CharField(
                        editable=False, max_length=20, unique=True, verbose_name="order number"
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
                        ],
                        db_index=True,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("placed_at", models.DateTimeField(verbose_name="ordered")),
                ("decided_at", models.DateTimeField(blank=True, null=True, verbose_name="decided")),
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
                ("yearly_cost", portal.base.fields.MoneyField(verbose_name="yearly cost shown")),
                (
                    "malo_id",
                    portal.base.fields.IdentifierField(
                        blank=True, max_length=11, verbose_name="market location ID"
                    ),
                ),
                (
                    "meter_number",
                    portal.base.fields.IdentifierField(max_length=30, verbose_name="meter number"),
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
                ("reading_date", models.DateField(blank=True, null=True, verbose_name="read on")),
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
                        choices=[("move_in", "Moving in"), ("switch", "Switching supplier")],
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
                        default=False, verbose_name="Start of supply within the withdrawal period"
                    ),
                ),
                (
                    "old_supplier",
                    models.CharField(blank=True, max_length=120, verbose_name="present supplier"),
                ),
                (
                    "old_customer_number",
                    models.CharField(
                        blank=True, max_length=40, verbose_name="customer number there"
                    ),
                ),
                (
                    "old_contract_end_date",
                    models.DateField(blank=True, null=True, verbose_name="already cancelled as of"),
                ),
                (
                    "gives_power_of_attorney",
                    models.BooleanField(
                        default=False, verbose_name="Power of attorney to cancel the old contract"
                    ),
                ),
                ("remark", models.TextField(blank=True, max_length=2000, verbose_name="remark")),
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
                        db_index=True, editable=False, max_length=20, verbose_name="contract number"
                    ),
                ),
                ("concluded_date", models.DateField(verbose_name="concluded on")),
                ("start_date", models.DateField(verbose_name="start of supply")),
                (
                    "first_term_end_date",
                    models.DateField(blank=True, null=True, verbose_name="first term until"),
                ),
                (
                    "end_date",
                    models.DateField(blank=True, null=True, verbose_name="last day of supply"),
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
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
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
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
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
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_date", models.DateField(verbose_name="first day")),
                ("last_date", models.DateField(blank=True, null=True, verbose_name="last day")),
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
                        verbose_name="kWh in the year before our first bill",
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
                    models.DateField(db_index=True, null=True, verbose_name="next bill through"),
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
            name="ModulePeriod",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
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
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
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
            name="TermsBinding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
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
            name="PriceBinding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("valid_from", models.DateField(verbose_name="valid from")),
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
            model_name="moduleperiod",
            constraint=models.UniqueConstraint(
                fields=("supply", "valid_from"), name="one_module_a_day"
            ),
        ),
        migrations.AddConstraint(
            model_name="termsbinding",
            constraint=models.UniqueConstraint(
                fields=("contract", "valid_from"), name="one_set_of_terms_binds"
            ),
        ),
    ]
