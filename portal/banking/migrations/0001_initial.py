import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import portal.base.fields
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0002_initial"),
        ("ledger", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="BankFile",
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
                            "reference",
                            models.CharField(max_length=35, unique=True, verbose_name="reference"),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[("debits", "Direct debits"), ("refunds", "Refunds")],
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        ("execution_date", models.DateField(verbose_name="execution date")),
                        ("count", models.PositiveIntegerField(verbose_name="payments")),
                        ("total", portal.base.fields.MoneyField(verbose_name="total")),
                        ("content", models.BinaryField()),
                        ("created_at", models.DateTimeField(verbose_name="created")),
                        (
                            "sent_date",
                            models.DateField(null=True, verbose_name="handed to the bank on"),
                        ),
                        (
                            "discarded_date",
                            models.DateField(null=True, verbose_name="discarded on"),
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
                    ],
                    options={
                        "verbose_name": "file for the bank",
                        "verbose_name_plural": "files for the bank",
                        "ordering": ["-id"],
                    },
                ),
                migrations.CreateModel(
                    name="Line",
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
                        ("booking_date", models.DateField(db_index=True, verbose_name="booked on")),
                        ("value_date", models.DateField(verbose_name="value date")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("counterparty_name", models.TextField(blank=True, verbose_name="name")),
                        (
                            "counterparty_iban",
                            models.CharField(
                                blank=True, db_index=True, max_length=34, verbose_name="IBAN"
                            ),
                        ),
                        (
                            "remittance",
                            models.TextField(blank=True, verbose_name="payment reference"),
                        ),
                        (
                            "end_to_end_id",
                            models.TextField(blank=True, verbose_name="end-to-end ID"),
                        ),
                        (
                            "mandate_reference",
                            models.TextField(blank=True, verbose_name="mandate reference"),
                        ),
                        ("batch_id", models.TextField(blank=True)),
                        (
                            "bank_reference",
                            models.TextField(blank=True, verbose_name="bank's reference"),
                        ),
                        (
                            "is_return",
                            models.BooleanField(default=False, verbose_name="returned debit"),
                        ),
                        ("reason_code", models.TextField(blank=True, verbose_name="reason code")),
                        ("original_amount", portal.base.fields.MoneyField(null=True)),
                        (
                            "open_amount",
                            portal.base.fields.MoneyField(verbose_name="to be matched"),
                        ),
                        ("is_replaced", models.BooleanField(default=False)),
                        (
                            "entry",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="line",
                                to="ledger.entry",
                                verbose_name="journal entry",
                            ),
                        ),
                        (
                            "file",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="sums",
                                to="banking.bankfile",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "bank transaction",
                        "verbose_name_plural": "bank transactions",
                        "ordering": ["booking_date", "id"],
                    },
                ),
                migrations.CreateModel(
                    name="Match",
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
                            "item",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="match",
                                to="ledger.item",
                            ),
                        ),
                        (
                            "line",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="matches",
                                to="banking.line",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Statement",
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
                        ("format", models.CharField(max_length=10, verbose_name="format")),
                        (
                            "account",
                            models.CharField(
                                blank=True, max_length=70, verbose_name="bank account"
                            ),
                        ),
                        (
                            "opening",
                            portal.base.fields.MoneyField(
                                null=True, verbose_name="opening balance"
                            ),
                        ),
                        (
                            "closing",
                            portal.base.fields.MoneyField(
                                null=True, verbose_name="closing balance"
                            ),
                        ),
                        ("closing_date", models.DateField(null=True, verbose_name="date")),
                        (
                            "created_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now, verbose_name="created"
                            ),
                        ),
                        (
                            "opening_entry",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ledger.entry",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "bank statement",
                        "verbose_name_plural": "bank statements",
                    },
                ),
                migrations.AddField(
                    model_name="line",
                    name="statement",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="banking.statement",
                    ),
                ),
                migrations.CreateModel(
                    name="Instruction",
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
                            "reference",
                            models.CharField(
                                max_length=35, unique=True, verbose_name="end-to-end ID"
                            ),
                        ),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("pending", "Under way"),
                                    ("booked", "Booked"),
                                    ("returned", "Came back"),
                                    ("released", "Not carried out"),
                                ],
                                default="pending",
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("reason_code", models.TextField(blank=True, verbose_name="reason code")),
                        (
                            "account",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="instructions",
                                to="customers.bankaccount",
                                verbose_name="bank account",
                            ),
                        ),
                        (
                            "file",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="instructions",
                                to="banking.bankfile",
                                verbose_name="file for the bank",
                            ),
                        ),
                        (
                            "item",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="instructions",
                                to="ledger.item",
                                verbose_name="open item",
                            ),
                        ),
                        (
                            "mandate",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="instructions",
                                to="customers.mandate",
                                verbose_name="mandate",
                            ),
                        ),
                        (
                            "payment",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="collected_by",
                                to="ledger.item",
                            ),
                        ),
                        (
                            "line",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="instructions",
                                to="banking.line",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "debit or refund",
                        "verbose_name_plural": "debits and refunds",
                        "ordering": ["id"],
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("status", "pending")),
                                fields=("item",),
                                name="an_item_is_in_one_file",
                            )
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="line",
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
                        name="never_matched_beyond_its_amount",
                    ),
                ),
            ]
        )
    ]
