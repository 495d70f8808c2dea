from django.db import migrations
from django.db.models import Exists, OuterRef, Q


def forget_imported_estimates(apps, schema_editor):
    """The takeover used to store the expected consumption as last year's, too.

    Nothing else began a supply with that figure. So it is an estimate if the supply has never had
    another, and one that staff have entered or changed since is kept.
    """
    kwh = OuterRef("earlier_kwh")
    others = apps.get_model("contracts", "HistoricalSupply").objects.filter(
        Q(earlier_kwh=None) | Q(earlier_kwh__lt=kwh) | Q(earlier_kwh__gt=kwh), id=OuterRef("pk")
    )
    supplies = apps.get_model("contracts", "Supply").objects.exclude(earlier_kwh=None)
    supplies.exclude(Exists(others)).update(earlier_kwh=None)


class Migration(migrations.Migration):
    dependencies = [("billing", "0002_waived_rises"), ("contracts", "0001_initial")]

    operations = [migrations.RunPython(forget_imported_estimates, migrations.RunPython.noop)]
