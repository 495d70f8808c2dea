from django.db import migrations

import portal.base.fields


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0005_spotday_historicalpricesheet_is_dynamic_and_more"),
    ]

    operations = [
        migrations.AddField(
            model_name="fee",
            name="usual_cost",
            field=portal.base.fields.MoneyField(
                blank=True,
                help_text="For a fee at cost. A threat of disconnection must name a figure (§41f EnWG).",
                null=True,
                verbose_name="usual cost, net",
            ),
        ),
        migrations.AddField(
            model_name="historicalfee",
            name="usual_cost",
            field=portal.base.fields.MoneyField(
                blank=True,
                help_text="For a fee at cost. A threat of disconnection must name a figure (§41f EnWG).",
                null=True,
                verbose_name="usual cost, net",
            ),
        ),
    ]
