import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import portal.base.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("ledger", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Bill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first_date", models.DateField(verbose_name="first day")),
                ("last_date", models.DateField(verbose_name="last day")),
                ("kwh", models.DecimalField(decimal_places=3, max_digits=15, verbose_name="kWh")),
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
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("is_simulation", models.BooleanField(verbose_name="simulation")),
                (
                    "started_at",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="started"),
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
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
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
                ("balance", portal.base.fields.MoneyField(null=True, verbose_name="balance")),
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
    ]
