from django.db import migrations

import portal.base.indexes


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0002_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="customer",
            index=portal.base.indexes.SubstringIndex(
                fields=["last_name", "first_name", "company", "email", "street"],
                name="customer_search",
            ),
        ),
        migrations.AddIndex(
            model_name="partner",
            index=portal.base.indexes.SubstringIndex(fields=["last_name"], name="partner_search"),
        ),
    ]
