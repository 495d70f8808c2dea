from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.fields
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("documents", "0001_initial"),
        ("ledger", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="BaseRate",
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
                        ("valid_from", models.DateField(unique=True, verbose_name="valid from")),
                        (
                            "percent",
                            models.DecimalField(
                                decimal_places=2,
                                help_text="As the Bundesbank publishes it under §247 BGB, without any surcharge.",
                                max_digits=4,
                                validators=[
                                    django.core.validators.MinValueValidator(-5),
                                    django.core.validators.MaxValueValidator(20),
                                ],
                                verbose_name="percent",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "base rate",
                        "verbose_name_plural": "base rates",
                        "ordering": ["-valid_from"],
                    },
                ),
                migrations.CreateModel(
                    name="HelpOffice",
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
                            "contact",
                            models.CharField(
                                max_length=200, verbose_name="address, phone or website"
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "place that helps with debts",
                        "verbose_name_plural": "places that help with debts",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="ReminderLevel",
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
                            models.PositiveSmallIntegerField(
                                unique=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="reminder level",
                            ),
                        ),
                        (
                            "wait_days",
                            models.PositiveSmallIntegerField(
                                default=7,
                                help_text="Counted from the due date, or from the day that the last reminder set.",
                                verbose_name="days to wait",
                            ),
                        ),
                        (
                            "least_amount",
                            portal.base.fields.MoneyField(
                                default=Decimal("5.00"),
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="from arrears of",
                            ),
                        ),
                        (
                            "charges_fee",
                            models.BooleanField(
                                default=True, verbose_name="charges the reminder fee"
                            ),
                        ),
                        (
                            "charges_interest",
                            models.BooleanField(
                                default=True,
                                help_text="Businesses then also pay 40 euros for each late payment (§288(5) BGB).",
                                verbose_name="charges default interest",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "reminder level",
                        "verbose_name_plural": "reminder levels",
                        "ordering": ["number"],
                    },
                ),
                migrations.CreateModel(
                    name="Accrual",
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
                        ("through_date", models.DateField()),
                        (
                            "claim",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="accrual",
                                to="ledger.item",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Case",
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
                        ("opened_date", models.DateField(verbose_name="opened on")),
                        ("closed_date", models.DateField(null=True, verbose_name="closed on")),
                        ("advice", models.CharField(blank=True, editable=False, max_length=20)),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="arrears_cases",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "arrears case",
                        "verbose_name_plural": "arrears cases",
                    },
                ),
                migrations.CreateModel(
                    name="Exclusion",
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
                            "ground",
                            models.CharField(
                                choices=[
                                    ("objection", "Objected to, with reasons"),
                                    ("price_rise", "From a disputed price rise"),
                                    ("arbitration", "Before the arbitration body"),
                                ],
                                max_length=20,
                                verbose_name="reason",
                            ),
                        ),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("first_date", models.DateField(verbose_name="since")),
                        ("lifted_date", models.DateField(null=True, verbose_name="lifted on")),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="exclusions",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "contested sum",
                        "verbose_name_plural": "contested sums",
                    },
                ),
                migrations.CreateModel(
                    name="Hardship",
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
                            "ground",
                            models.CharField(
                                choices=[
                                    (
                                        "health",
                                        "Without power, someone’s life or health would be in danger",
                                    ),
                                    (
                                        "prospect",
                                        "The money is on its way, for instance from the job centre",
                                    ),
                                    ("other", "Another serious reason"),
                                ],
                                max_length=10,
                                verbose_name="reason",
                            ),
                        ),
                        (
                            "account",
                            models.TextField(
                                max_length=2000, verbose_name="in the customer’s words"
                            ),
                        ),
                        ("reported_date", models.DateField(verbose_name="reported on")),
                        ("decided_date", models.DateField(null=True, verbose_name="decided on")),
                        (
                            "protected_until_date",
                            models.DateField(null=True, verbose_name="no disconnection until"),
                        ),
                        ("answer", models.TextField(blank=True, verbose_name="answer")),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="hardships",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "hardship report",
                        "verbose_name_plural": "hardship reports",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalBaseRate",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("valid_from", models.DateField(db_index=True, verbose_name="valid from")),
                        (
                            "percent",
                            models.DecimalField(
                                decimal_places=2,
                                help_text="As the Bundesbank publishes it under §247 BGB, without any surcharge.",
                                max_digits=4,
                                validators=[
                                    django.core.validators.MinValueValidator(-5),
                                    django.core.validators.MaxValueValidator(20),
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
                        "verbose_name": "historical base rate",
                        "verbose_name_plural": "historical base rates",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalExclusion",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    ("objection", "Objected to, with reasons"),
                                    ("price_rise", "From a disputed price rise"),
                                    ("arbitration", "Before the arbitration body"),
                                ],
                                max_length=20,
                                verbose_name="reason",
                            ),
                        ),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("first_date", models.DateField(verbose_name="since")),
                        ("lifted_date", models.DateField(null=True, verbose_name="lifted on")),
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
                    ],
                    options={
                        "verbose_name": "historical contested sum",
                        "verbose_name_plural": "historical contested sums",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalHardship",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    (
                                        "health",
                                        "Without power, someone’s life or health would be in danger",
                                    ),
                                    (
                                        "prospect",
                                        "The money is on its way, for instance from the job centre",
                                    ),
                                    ("other", "Another serious reason"),
                                ],
                                max_length=10,
                                verbose_name="reason",
                            ),
                        ),
                        (
                            "account",
                            models.TextField(
                                max_length=2000, verbose_name="in the customer’s words"
                            ),
                        ),
                        ("reported_date", models.DateField(verbose_name="reported on")),
                        ("decided_date", models.DateField(null=True, verbose_name="decided on")),
                        (
                            "protected_until_date",
                            models.DateField(null=True, verbose_name="no disconnection until"),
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
                    ],
                    options={
                        "verbose_name": "historical hardship report",
                        "verbose_name_plural": "historical hardship reports",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalHelpOffice",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=120, verbose_name="name")),
                        (
                            "contact",
                            models.CharField(
                                max_length=200, verbose_name="address, phone or website"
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
                        "verbose_name": "historical place that helps with debts",
                        "verbose_name_plural": "historical places that help with debts",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPaymentPlan",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("asked", "Asked for"),
                                    ("declined", "Declined"),
                                    ("running", "Running"),
                                    ("paid", "Paid off"),
                                    ("broken", "Not kept"),
                                    ("replaced", "Replaced"),
                                ],
                                db_index=True,
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("date", models.DateField(verbose_name="date")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("monthly", portal.base.fields.MoneyField(verbose_name="monthly part")),
                        ("first_date", models.DateField(verbose_name="first part due on")),
                        (
                            "remark",
                            models.TextField(
                                blank=True, max_length=2000, verbose_name="in the customer’s words"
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
                    ],
                    options={
                        "verbose_name": "historical payment plan",
                        "verbose_name_plural": "historical payment plans",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPrepayment",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    ("arrears", "Payments are overdue."),
                                    (
                                        "defaults",
                                        "Payments were late more than once within twelve months.",
                                    ),
                                    ("disconnection", "Supply has had to be disconnected."),
                                    (
                                        "doubt",
                                        "There is reason to doubt that payments will be made in time.",
                                    ),
                                ],
                                max_length=20,
                                verbose_name="reason",
                            ),
                        ),
                        ("explanation", models.TextField(blank=True, verbose_name="explanation")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("demanded_date", models.DateField(verbose_name="demanded on")),
                        ("ended_date", models.DateField(null=True, verbose_name="ended on")),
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
                    ],
                    options={
                        "verbose_name": "historical prepayment",
                        "verbose_name_plural": "historical prepayments",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalReminderLevel",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "number",
                            models.PositiveSmallIntegerField(
                                db_index=True,
                                validators=[django.core.validators.MinValueValidator(1)],
                                verbose_name="reminder level",
                            ),
                        ),
                        (
                            "wait_days",
                            models.PositiveSmallIntegerField(
                                default=7,
                                help_text="Counted from the due date, or from the day that the last reminder set.",
                                verbose_name="days to wait",
                            ),
                        ),
                        (
                            "least_amount",
                            portal.base.fields.MoneyField(
                                default=Decimal("5.00"),
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="from arrears of",
                            ),
                        ),
                        (
                            "charges_fee",
                            models.BooleanField(
                                default=True, verbose_name="charges the reminder fee"
                            ),
                        ),
                        (
                            "charges_interest",
                            models.BooleanField(
                                default=True,
                                help_text="Businesses then also pay 40 euros for each late payment (§288(5) BGB).",
                                verbose_name="charges default interest",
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
                        "verbose_name": "historical reminder level",
                        "verbose_name_plural": "historical reminder levels",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalSecurity",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    ("arrears", "Payments are overdue."),
                                    (
                                        "defaults",
                                        "Payments were late more than once within twelve months.",
                                    ),
                                    ("disconnection", "Supply has had to be disconnected."),
                                    (
                                        "doubt",
                                        "There is reason to doubt that payments will be made in time.",
                                    ),
                                ],
                                max_length=20,
                                verbose_name="reason",
                            ),
                        ),
                        ("explanation", models.TextField(blank=True, verbose_name="explanation")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("demanded_date", models.DateField(verbose_name="demanded on")),
                        ("ended_date", models.DateField(null=True, verbose_name="ended on")),
                        ("due_date", models.DateField(verbose_name="due")),
                        (
                            "guarantor",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="guaranteeing bank"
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
                            "claim",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="ledger.item",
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
                    ],
                    options={
                        "verbose_name": "historical security",
                        "verbose_name_plural": "historical securities",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="PaymentPlan",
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
                                    ("asked", "Asked for"),
                                    ("declined", "Declined"),
                                    ("running", "Running"),
                                    ("paid", "Paid off"),
                                    ("broken", "Not kept"),
                                    ("replaced", "Replaced"),
                                ],
                                db_index=True,
                                max_length=10,
                                verbose_name="status",
                            ),
                        ),
                        ("date", models.DateField(verbose_name="date")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("monthly", portal.base.fields.MoneyField(verbose_name="monthly part")),
                        ("first_date", models.DateField(verbose_name="first part due on")),
                        (
                            "remark",
                            models.TextField(
                                blank=True, max_length=2000, verbose_name="in the customer’s words"
                            ),
                        ),
                        (
                            "claims",
                            models.ManyToManyField(related_name="payment_plans", to="ledger.item"),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="payment_plans",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "payment plan",
                        "verbose_name_plural": "payment plans",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="Prepayment",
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
                            "ground",
                            models.CharField(
                                choices=[
                                    ("arrears", "Payments are overdue."),
                                    (
                                        "defaults",
                                        "Payments were late more than once within twelve months.",
                                    ),
                                    ("disconnection", "Supply has had to be disconnected."),
                                    (
                                        "doubt",
                                        "There is reason to doubt that payments will be made in time.",
                                    ),
                                ],
                                max_length=20,
                                verbose_name="reason",
                            ),
                        ),
                        ("explanation", models.TextField(blank=True, verbose_name="explanation")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("demanded_date", models.DateField(verbose_name="demanded on")),
                        ("ended_date", models.DateField(null=True, verbose_name="ended on")),
                        ("claims", models.ManyToManyField(related_name="+", to="ledger.item")),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="prepayments",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "prepayment",
                        "verbose_name_plural": "prepayments",
                    },
                ),
                migrations.CreateModel(
                    name="Security",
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
                            "ground",
                            models.CharField(
                                choices=[
                                    ("arrears", "Payments are overdue."),
                                    (
                                        "defaults",
                                        "Payments were late more than once within twelve months.",
                                    ),
                                    ("disconnection", "Supply has had to be disconnected."),
                                    (
                                        "doubt",
                                        "There is reason to doubt that payments will be made in time.",
                                    ),
                                ],
                                max_length=20,
                                verbose_name="reason",
                            ),
                        ),
                        ("explanation", models.TextField(blank=True, verbose_name="explanation")),
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        ("demanded_date", models.DateField(verbose_name="demanded on")),
                        ("ended_date", models.DateField(null=True, verbose_name="ended on")),
                        ("due_date", models.DateField(verbose_name="due")),
                        (
                            "guarantor",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="guaranteeing bank"
                            ),
                        ),
                        (
                            "claim",
                            models.OneToOneField(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ledger.item",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="securities",
                                to="contracts.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "security",
                        "verbose_name_plural": "securities",
                    },
                ),
                migrations.CreateModel(
                    name="Drawing",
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
                        ("amount", portal.base.fields.MoneyField(verbose_name="amount")),
                        (
                            "security",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="drawings",
                                to="arrears.security",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Step",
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
                                    ("reminder", "Reminder"),
                                    ("interest", "Default interest"),
                                    ("threat", "Threat of disconnection"),
                                    ("announcement", "Announcement of disconnection"),
                                    ("order", "Order to disconnect"),
                                    ("theft", "Order to disconnect for theft"),
                                    ("call_off", "Order called off"),
                                    ("disconnection", "Disconnection"),
                                    ("reconnection", "Reconnection"),
                                    ("security_warning", "Warning that the security will be used"),
                                    ("termination_threat", "Threat of termination"),
                                    ("termination", "Termination for cause"),
                                ],
                                max_length=20,
                                verbose_name="step",
                            ),
                        ),
                        ("date", models.DateField(verbose_name="date")),
                        (
                            "level",
                            models.PositiveSmallIntegerField(
                                null=True, verbose_name="reminder level"
                            ),
                        ),
                        ("amount", portal.base.fields.MoneyField(verbose_name="arrears")),
                        ("named_date", models.DateField(null=True, verbose_name="day named")),
                        ("lapsed_date", models.DateField(null=True, verbose_name="lapsed on")),
                        (
                            "case",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="steps",
                                to="arrears.case",
                            ),
                        ),
                        (
                            "claims",
                            models.ManyToManyField(related_name="arrears_steps", to="ledger.item"),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="documents.document",
                                verbose_name="letter",
                            ),
                        ),
                        (
                            "released_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="released by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "step",
                        "verbose_name_plural": "steps",
                        "ordering": ["id"],
                    },
                ),
                migrations.AddConstraint(
                    model_name="case",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("closed_date", None)),
                        fields=("contract",),
                        name="one_open_case",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="paymentplan",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("status__in", ["asked", "running"])),
                        fields=("contract",),
                        name="one_live_payment_plan",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="prepayment",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("ended_date", None)),
                        fields=("contract",),
                        name="one_prepayment",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="security",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("ended_date", None)),
                        fields=("contract",),
                        name="one_security",
                    ),
                ),
            ]
        )
    ]
