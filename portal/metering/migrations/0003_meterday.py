import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("metering", "0002_historicalmeter_correction_meter_correction"),
    ]

    operations = [
        migrations.CreateModel(
            name="MeterDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("drawn", models.JSONField(editable=False)),
                ("fed_in", models.JSONField(default=list, editable=False)),
                ("substitutes", models.JSONField(default=list, editable=False)),
                ("kwh", models.DecimalField(decimal_places=6, max_digits=15, verbose_name="kWh")),
                (
                    "fed_in_kwh",
                    models.DecimalField(decimal_places=6, max_digits=15, verbose_name="kWh fed in"),
                ),
                ("missing", models.PositiveSmallIntegerField(verbose_name="quarter hours missing")),
                (
                    "meter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="days",
                        to="metering.meter",
                        verbose_name="meter",
                    ),
                ),
            ],
            options={
                "verbose_name": "quarter hours of a day",
                "verbose_name_plural": "quarter hours",
                "ordering": ["date"],
                "constraints": [
                    models.UniqueConstraint(fields=("meter", "date"), name="one_row_a_day")
                ],
            },
        ),
    ]
