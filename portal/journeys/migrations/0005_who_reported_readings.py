from django.db import migrations
from django.db.models import OuterRef, Subquery


def name_the_customer(apps, schema_editor):
    """A reading that was reported with a login is that of the login's customer at the meter."""
    supplies = apps.get_model("contracts", "Supply").objects.filter(
        point__meters=OuterRef("meter"), contract__customer__user=OuterRef("created_by")
    )
    readings = apps.get_model("metering", "Reading").objects.filter(source="customer")
    readings.exclude(created_by=None).update(
        reported_by=Subquery(supplies.values("contract__customer")[:1])
    )


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0001_initial"),
        ("journeys", "0004_known_faults"),
        ("metering", "0002_reported_by"),
    ]

    operations = [migrations.RunPython(name_the_customer, migrations.RunPython.noop)]
