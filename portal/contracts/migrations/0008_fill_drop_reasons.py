from django.db import migrations
from django.db.models import Q


def fill_drop_reasons(apps, schema_editor):
    """Read each dropped notice's reason from the words that were stored with it."""
    dropped = apps.get_model("contracts", "Notice").objects.filter(status="dropped")
    ends = Q(cause_en="It has ended.") | Q(cause_en__startswith="It ends on ")
    dropped.filter(ends).update(drop_reason="contract_ends")
    cancelled = dropped.filter(cause_en="The customer has cancelled over a change.")
    cancelled.update(drop_reason="cancelled")


class Migration(migrations.Migration):
    dependencies = [("contracts", "0007_notice_drop_reason")]

    operations = [migrations.RunPython(fill_drop_reasons, migrations.RunPython.noop)]
