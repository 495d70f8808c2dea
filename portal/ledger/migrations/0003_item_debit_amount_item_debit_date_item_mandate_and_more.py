from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.fields


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0002_contract_follows_contract_withdrawn_date_and_more"),
        ("customers", "0003_mandate_blocked_date_mandate_lapsed_date_and_more"),
        ("ledger", "0002_item_deferred_until_date_item_is_disputed_and_more"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="item",
            name="debit_amount",
            field=portal.base.fields.MoneyField(
                default=Decimal("0.00"), verbose_name="announced for debit"
            ),
        ),
        migrations.AddField(
            model_name="item",
            name="debit_date",
            field=models.DateField(null=True, verbose_name="debit announced for"),
        ),
        migrations.AddField(
            model_name="item",
            name="mandate",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="customers.mandate",
                verbose_name="mandate",
            ),
        ),
        migrations.AddField(
            model_name="item",
            name="under_way",
            field=portal.base.fields.MoneyField(
                default=Decimal("0.00"), verbose_name="debit under way"
            ),
        ),
        migrations.AlterField(
            model_name="entry",
            name="contract",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="entries",
                to="contracts.contract",
                verbose_name="contract",
            ),
        ),
        migrations.AlterField(
            model_name="posting",
            name="account",
            field=models.CharField(
                choices=[
                    ("receivables", "Receivables"),
                    ("bank", "Bank"),
                    ("advances", "Instalments received"),
                    ("vat", "VAT"),
                    ("energy", "Revenue from electricity"),
                    ("fees", "Revenue from fees"),
                    ("damages", "Default charges and penalties"),
                    ("interest", "Interest"),
                    ("bank_charges", "Bank charges"),
                    ("deposits", "Securities held"),
                    ("write_offs", "Bad debts"),
                    ("opening", "Opening balances"),
                    ("cash", "Cash"),
                    ("clearing", "Money in transit"),
                    ("other", "Other bank transactions"),
                ],
                max_length=20,
                verbose_name="account",
            ),
        ),
        migrations.CreateModel(
            name="DatevAccount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "account",
                    models.CharField(
                        choices=[
                            ("receivables", "Receivables"),
                            ("bank", "Bank"),
                            ("advances", "Instalments received"),
                            ("vat", "VAT"),
                            ("energy", "Revenue from electricity"),
                            ("fees", "Revenue from fees"),
                            ("damages", "Default charges and penalties"),
                            ("interest", "Interest"),
                            ("bank_charges", "Bank charges"),
                            ("deposits", "Securities held"),
                            ("write_offs", "Bad debts"),
                            ("opening", "Opening balances"),
                            ("cash", "Cash"),
                            ("clearing", "Money in transit"),
                            ("other", "Other bank transactions"),
                        ],
                        max_length=20,
                        verbose_name="account",
                    ),
                ),
                (
                    "vat_percent",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=4,
                        null=True,
                        verbose_name="VAT rate",
                    ),
                ),
                (
                    "number",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(999999999),
                        ],
                        verbose_name="account number",
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="VAT is exported in rows of its own, so an automatic account needs key 40.",
                        max_length=4,
                        validators=[django.core.validators.RegexValidator("^[0-9]*$")],
                        verbose_name="posting key",
                    ),
                ),
            ],
            options={
                "verbose_name": "DATEV account",
                "verbose_name_plural": "DATEV accounts",
                "ordering": ["number", "id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("account", "vat_percent"), name="one_number_a_rate"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("vat_percent", None)),
                        fields=("account",),
                        name="one_number_without_vat",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDatevAccount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "account",
                    models.CharField(
                        choices=[
                            ("receivables", "Receivables"),
                            ("bank", "Bank"),
                            ("advances", "Instalments received"),
                            ("vat", "VAT"),
                            ("energy", "Revenue from electricity"),
                            ("fees", "Revenue from fees"),
                            ("damages", "Default charges and penalties"),
                            ("interest", "Interest"),
                            ("bank_charges", "Bank charges"),
                            ("deposits", "Securities held"),
                            ("write_offs", "Bad debts"),
                            ("opening", "Opening balances"),
                            ("cash", "Cash"),
                            ("clearing", "Money in transit"),
                            ("other", "Other bank transactions"),
                        ],
                        max_length=20,
                        verbose_name="account",
                    ),
                ),
                (
                    "vat_percent",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=4,
                        null=True,
                        verbose_name="VAT rate",
                    ),
                ),
                (
                    "number",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(999999999),
                        ],
                        verbose_name="account number",
                    ),
                ),
                (
                    "key",
                    models.CharField(
                        blank=True,
                        help_text="VAT is exported in rows of its own, so an automatic account needs key 40.",
                        max_length=4,
                        validators=[django.core.validators.RegexValidator("^[0-9]*$")],
                        verbose_name="posting key",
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
            ],
            options={
                "verbose_name": "historical DATEV account",
                "verbose_name_plural": "historical DATEV accounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLedgerSettings",
            fields=[
                ("id", models.PositiveSmallIntegerField(db_index=True, default=1, editable=False)),
                (
                    "lower_percent",
                    models.PositiveSmallIntegerField(
                        default=10,
                        help_text="Measured against the instalment that their expected consumption calls for.",
                        validators=[django.core.validators.MaxValueValidator(99)],
                        verbose_name="customers may lower their instalment by (%)",
                    ),
                ),
                (
                    "raise_percent",
                    models.PositiveSmallIntegerField(
                        default=100, verbose_name="customers may raise their instalment by (%)"
                    ),
                ),
                (
                    "adviser_number",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1001),
                            django.core.validators.MaxValueValidator(9999999),
                        ],
                        verbose_name="DATEV adviser number",
                    ),
                ),
                (
                    "client_number",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(99999),
                        ],
                        verbose_name="DATEV client number",
                    ),
                ),
                (
                    "account_digits",
                    models.PositiveSmallIntegerField(
                        default=4,
                        validators=[
                            django.core.validators.MinValueValidator(4),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="digits of a general ledger account",
                    ),
                ),
                (
                    "first_month",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(12),
                        ],
                        verbose_name="first month of the financial year",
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
            ],
            options={
                "verbose_name": "historical payment settings",
                "verbose_name_plural": "historical payment settings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="LedgerSettings",
            fields=[
                (
                    "id",
                    models.PositiveSmallIntegerField(
                        default=1, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "lower_percent",
                    models.PositiveSmallIntegerField(
                        default=10,
                        help_text="Measured against the instalment that their expected consumption calls for.",
                        validators=[django.core.validators.MaxValueValidator(99)],
                        verbose_name="customers may lower their instalment by (%)",
                    ),
                ),
                (
                    "raise_percent",
                    models.PositiveSmallIntegerField(
                        default=100, verbose_name="customers may raise their instalment by (%)"
                    ),
                ),
                (
                    "adviser_number",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1001),
                            django.core.validators.MaxValueValidator(9999999),
                        ],
                        verbose_name="DATEV adviser number",
                    ),
                ),
                (
                    "client_number",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(99999),
                        ],
                        verbose_name="DATEV client number",
                    ),
                ),
                (
                    "account_digits",
                    models.PositiveSmallIntegerField(
                        default=4,
                        validators=[
                            django.core.validators.MinValueValidator(4),
                            django.core.validators.MaxValueValidator(8),
                        ],
                        verbose_name="digits of a general ledger account",
                    ),
                ),
                (
                    "first_month",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(12),
                        ],
                        verbose_name="first month of the financial year",
                    ),
                ),
            ],
            options={
                "verbose_name": "payment settings",
                "verbose_name_plural": "payment settings",
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="one_ledger_setup")
                ],
            },
        ),
        migrations.CreateModel(
            name="RefundPromise",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("due_date", models.DateField(verbose_name="due")),
                (
                    "contract",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="refund_promise",
                        to="contracts.contract",
                        verbose_name="contract",
                    ),
                ),
            ],
            options={
                "verbose_name": "refund to pay",
                "verbose_name_plural": "refunds to pay",
                "ordering": ["due_date", "id"],
            },
        ),
    ]
