import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("contracts", "0003_open_accounts")]

    operations = [
        migrations.AlterField(
            model_name="contract",
            name="account",
            field=models.ForeignKey(
                editable=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="contracts",
                to="contracts.contractaccount",
            ),
        ),
    ]
