from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.fields
import portal.base.snapshots
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("customers", "0002_initial"),
        ("documents", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="DatevAccount",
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
                    name="Entry",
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
                        ("date", models.DateField(db_index=True, verbose_name="date")),
                        ("text", models.CharField(max_length=200, verbose_name="text")),
                        (
                            "created_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now, verbose_name="created"
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="entries",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "created_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="by",
                            ),
                        ),
                        (
                            "reverses",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reversal",
                                to="ledger.entry",
                                verbose_name="reverses",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "journal entry",
                        "verbose_name_plural": "journal",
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
                        (
                            "id",
                            models.PositiveSmallIntegerField(
                                db_index=True, default=1, editable=False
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
                                default=100,
                                verbose_name="customers may raise their instalment by (%)",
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
                        "verbose_name": "historical payment settings",
                        "verbose_name_plural": "historical payment settings",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="InstalmentPlan",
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
                        ("period_first_date", models.DateField(verbose_name="for the period from")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="instalment")),
                        ("issue_date", models.DateField(verbose_name="told on")),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="plans",
                                to="contracts.supply",
                                verbose_name="supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "instalment plan",
                        "verbose_name_plural": "instalment plans",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="Invoice",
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
                        ("year", models.PositiveSmallIntegerField()),
                        ("serial", models.PositiveIntegerField()),
                        (
                            "number",
                            models.CharField(
                                max_length=20, unique=True, verbose_name="bill number"
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("energy", "Electricity bill"),
                                    ("fee", "Fee invoice"),
                                    ("reversal", "Reversal"),
                                ],
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        ("issue_date", models.DateField(verbose_name="date")),
                        ("due_date", models.DateField(verbose_name="due")),
                        ("net", portal.base.fields.MoneyField(verbose_name="net")),
                        ("vat", portal.base.fields.MoneyField(verbose_name="VAT")),
                        (
                            "prepaid",
                            portal.base.fields.MoneyField(verbose_name="instalments deducted"),
                        ),
                        (
                            "totals",
                            portal.base.fields.SnapshotField(
                                decoder=portal.base.snapshots.Decoder,
                                editable=False,
                                encoder=portal.base.snapshots.Encoder,
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="invoices",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "document",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="invoice",
                                to="documents.document",
                                verbose_name="document",
                            ),
                        ),
                        (
                            "entry",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="invoice",
                                to="ledger.entry",
                                verbose_name="journal entry",
                            ),
                        ),
                        (
                            "reverses",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reversal",
                                to="ledger.invoice",
                                verbose_name="reverses",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "invoice",
                        "verbose_name_plural": "invoices",
                    },
                ),
                migrations.CreateModel(
                    name="Item",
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
                                    ("instalment", "Instalment"),
                                    ("bill", "Bill"),
                                    ("fee", "Fee"),
                                    ("reversal", "Reversal"),
                                    ("payment", "Payment"),
                                    ("refund", "Refund"),
                                    ("interest", "Interest"),
                                    ("costs", "Costs"),
                                    ("penalty", "Contractual penalty"),
                                    ("deposit", "Security"),
                                    ("return", "Returned payment"),
                                    ("write_off", "Write-off"),
                                    ("opening", "Balance brought forward"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "reference",
                            models.CharField(blank=True, max_length=140, verbose_name="reference"),
                        ),
                        ("due_date", models.DateField(verbose_name="due")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("open_amount", portal.base.fields.MoneyField(verbose_name="open")),
                        (
                            "is_disputed",
                            models.BooleanField(default=False, verbose_name="disputed"),
                        ),
                        (
                            "deferred_until_date",
                            models.DateField(blank=True, null=True, verbose_name="deferred until"),
                        ),
                        (
                            "debit_amount",
                            portal.base.fields.MoneyField(
                                default=Decimal("0.00"), verbose_name="announced for debit"
                            ),
                        ),
                        (
                            "debit_date",
                            models.DateField(null=True, verbose_name="debit announced for"),
                        ),
                        (
                            "under_way",
                            portal.base.fields.MoneyField(
                                default=Decimal("0.00"), verbose_name="debit under way"
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="items",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "deducted_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="instalments",
                                to="ledger.invoice",
                                verbose_name="deducted by",
                            ),
                        ),
                        (
                            "entry",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="item",
                                to="ledger.entry",
                            ),
                        ),
                        (
                            "mandate",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="customers.mandate",
                                verbose_name="mandate",
                            ),
                        ),
                        (
                            "plan",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="items",
                                to="ledger.instalmentplan",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "open item",
                        "verbose_name_plural": "open items",
                        "ordering": ["due_date", "id"],
                    },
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
                                default=100,
                                verbose_name="customers may raise their instalment by (%)",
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
                            models.CheckConstraint(
                                condition=models.Q(("id", 1)), name="one_ledger_setup"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Posting",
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
                            "amount",
                            portal.base.fields.MoneyField(verbose_name="debit (+) or credit (−)"),
                        ),
                        (
                            "vat_percent",
                            models.DecimalField(
                                decimal_places=2, max_digits=4, null=True, verbose_name="VAT rate"
                            ),
                        ),
                        (
                            "entry",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="postings",
                                to="ledger.entry",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "posting",
                        "verbose_name_plural": "postings",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="RefundPromise",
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
                migrations.CreateModel(
                    name="Settlement",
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
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("date", models.DateField(verbose_name="date")),
                        (
                            "claim",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="settlements",
                                to="ledger.item",
                            ),
                        ),
                        (
                            "credit",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="uses",
                                to="ledger.item",
                            ),
                        ),
                        (
                            "entry",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="settlement",
                                to="ledger.entry",
                            ),
                        ),
                        (
                            "undoes",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="undone_by",
                                to="ledger.settlement",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["id"],
                    },
                ),
                migrations.AddConstraint(
                    model_name="invoice",
                    constraint=models.UniqueConstraint(
                        fields=("year", "serial"), name="one_serial"
                    ),
                ),
                migrations.AddIndex(
                    model_name="item",
                    index=models.Index(
                        condition=models.Q(("open_amount", 0), _negated=True),
                        fields=["due_date"],
                        name="open_items",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="item",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("open_amount__gte", 0), ("open_amount__lte", models.F("amount"))
                            ),
                            models.Q(
                                ("open_amount__gte", models.F("amount")), ("open_amount__lte", 0)
                            ),
                            _connector="OR",
                        ),
                        name="never_settled_beyond_its_amount",
                    ),
                ),
            ]
        )
    ]
