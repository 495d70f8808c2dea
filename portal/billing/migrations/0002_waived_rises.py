from django.db import migrations

import portal.base.fields


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="runentry",
            name="waived",
            field=portal.base.fields.MoneyField(null=True, verbose_name="rises waived, net"),
        ),
    ]
