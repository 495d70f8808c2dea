from decimal import Decimal

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("metering", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalmeter",
            name="correction",
            field=models.DecimalField(
                decimal_places=6,
                default=Decimal("1"),
                editable=False,
                max_digits=7,
                verbose_name="correction after a failed test",
            ),
        ),
        migrations.AddField(
            model_name="meter",
            name="correction",
            field=models.DecimalField(
                decimal_places=6,
                default=Decimal("1"),
                editable=False,
                max_digits=7,
                verbose_name="correction after a failed test",
            ),
        ),
    ]
