import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0001_initial"),
        ("customers", "0002_initial"),
        ("ledger", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="item",
            name="deducted_by",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="instalments",
                to="ledger.invoice",
                verbose_name="deducted by",
            ),
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(
                condition=models.Q(("deducted_by__isnull", False)),
                fields=["deducted_by"],
                name="deducted_items",
            ),
        ),
    ]
