from datetime import date
from decimal import Decimal

from django.db import migrations

# From 1 January and from 1 July, as the Bundesbank has published them.
BASE_RATES = {
    2020: ("-0.88", "-0.88"),
    2021: ("-0.88", "-0.88"),
    2022: ("-0.88", "-0.88"),
    2023: ("1.62", "3.12"),
    2024: ("3.62", "3.37"),
    2025: ("2.27", "1.27"),
    2026: ("1.27", "1.52"),
}


def load(apps, schema_editor):
    rates = apps.get_model("arrears", "BaseRate").objects
    for year, percents in BASE_RATES.items():
        for month, percent in zip((1, 7), percents, strict=True):
            rates.create(valid_from=date(year, month, 1), percent=Decimal(percent))
    for number in (1, 2):
        apps.get_model("arrears", "ReminderLevel").objects.create(number=number)


class Migration(migrations.Migration):
    dependencies = [("arrears", "0001_initial")]
    operations = [migrations.RunPython(load, migrations.RunPython.noop)]
