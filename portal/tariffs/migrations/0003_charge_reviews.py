import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("supplier", "0005_changed_charges_kinds"),
        ("tariffs", "0002_levies_and_taxes"),
    ]

    operations = [
        migrations.CreateModel(
            name="ChargeReview",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=30)),
                ("rates_digest", models.CharField(max_length=64)),
                ("state_digest", models.CharField(max_length=64)),
                ("last_supply_id", models.PositiveBigIntegerField(default=0)),
                ("wished_date", models.DateField(null=True)),
                ("needs_sheet", models.BooleanField(default=False)),
                (
                    "item",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="supplier.workitem",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="tariffs.tariff",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("tariff", "kind"), name="one_review_a_kind")
                ],
            },
        ),
    ]
