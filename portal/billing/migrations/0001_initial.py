import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import portal.base.fields
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("ledger", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Bill",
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
                        ("last_date", models.DateField(verbose_name="last day")),
                        (
                            "kwh",
                            models.DecimalField(
                                decimal_places=3, max_digits=15, verbose_name="kWh"
                            ),
                        ),
                        ("is_estimated", models.BooleanField(verbose_name="estimated")),
                        ("is_final", models.BooleanField(verbose_name="final bill")),
                        ("case", models.JSONField(editable=False)),
                        (
                            "reversed_date",
                            models.DateField(blank=True, null=True, verbose_name="reversed on"),
                        ),
                        (
                            "invoice",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bill",
                                to="ledger.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                        (
                            "replaces",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="replacement",
                                to="billing.bill",
                                verbose_name="replaces",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bills",
                                to="contracts.supply",
                                verbose_name="supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "electricity bill",
                        "verbose_name_plural": "electricity bills",
                        "ordering": ["first_date", "id"],
                    },
                ),
                migrations.CreateModel(
                    name="Forecast",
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
                        ("first_date", models.DateField()),
                        ("last_date", models.DateField()),
                        ("kwh", models.PositiveBigIntegerField()),
                        ("gross", portal.base.fields.MoneyField()),
                        ("is_carried_forward", models.BooleanField()),
                        ("made_at", models.DateTimeField()),
                        (
                            "supply",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="forecast",
                                to="contracts.supply",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Hindsight",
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
                        ("last_date", models.DateField()),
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
                            ),
                        ),
                        ("saving", portal.base.fields.MoneyField()),
                        (
                            "supply",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="hindsight",
                                to="contracts.supply",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Rebilling",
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
                        ("since_date", models.DateField(verbose_name="since")),
                        ("reason_de", models.TextField()),
                        ("reason_en", models.TextField()),
                        (
                            "done_date",
                            models.DateField(db_index=True, null=True, verbose_name="done"),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="contracts.supply",
                                verbose_name="supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "correction",
                        "verbose_name_plural": "corrections",
                    },
                ),
                migrations.CreateModel(
                    name="Run",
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
                        ("is_simulation", models.BooleanField(verbose_name="simulation")),
                        (
                            "started_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now, verbose_name="started"
                            ),
                        ),
                        (
                            "moved_at",
                            models.DateTimeField(default=django.utils.timezone.now, editable=False),
                        ),
                        (
                            "started_by",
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
                        "verbose_name": "billing run",
                        "verbose_name_plural": "billing runs",
                    },
                ),
                migrations.CreateModel(
                    name="RunEntry",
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
                            "outcome",
                            models.CharField(
                                choices=[
                                    ("pending", "Not yet done"),
                                    ("billed", "Billed"),
                                    ("billable", "Would be billed"),
                                    ("waiting", "Waiting for a reading"),
                                    ("held", "Held"),
                                    ("skipped", "Already billed"),
                                ],
                                default="pending",
                                max_length=10,
                                verbose_name="outcome",
                            ),
                        ),
                        ("gross", portal.base.fields.MoneyField(null=True, verbose_name="gross")),
                        (
                            "balance",
                            portal.base.fields.MoneyField(null=True, verbose_name="balance"),
                        ),
                        ("cause_de", models.TextField(blank=True)),
                        ("cause_en", models.TextField(blank=True)),
                        (
                            "bill",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="billing.bill",
                                verbose_name="electricity bill",
                            ),
                        ),
                        (
                            "run",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="entries",
                                to="billing.run",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="contracts.supply",
                                verbose_name="supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "result",
                        "verbose_name_plural": "results",
                        "ordering": ["id"],
                    },
                ),
                migrations.AddConstraint(
                    model_name="bill",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("reversed_date", None)),
                        fields=("supply", "first_date"),
                        name="one_bill_a_period",
                    ),
                ),
                migrations.AddIndex(
                    model_name="runentry",
                    index=models.Index(fields=["run", "outcome"], name="run_progress"),
                ),
                migrations.AddIndex(
                    model_name="runentry",
                    index=models.Index(
                        condition=models.Q(("outcome", "pending")),
                        fields=["run"],
                        name="run_pending",
                    ),
                ),
            ]
        )
    ]
