from django.db import migrations, models

import portal.base.fields


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0002_levies_and_taxes"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalterms",
            name="guarantee_covers_tax",
            field=models.BooleanField(
                default=False, verbose_name="the guarantee covers the electricity tax"
            ),
        ),
        migrations.AddField(
            model_name="historicalterms",
            name="move_report_ahead",
            field=portal.base.fields.SpanField(
                blank=True, null=True, verbose_name="report a move ahead by"
            ),
        ),
        migrations.AddField(
            model_name="terms",
            name="guarantee_covers_tax",
            field=models.BooleanField(
                default=False, verbose_name="the guarantee covers the electricity tax"
            ),
        ),
        migrations.AddField(
            model_name="terms",
            name="move_report_ahead",
            field=portal.base.fields.SpanField(
                blank=True, null=True, verbose_name="report a move ahead by"
            ),
        ),
        migrations.AlterField(
            model_name="historicalterms",
            name="move_notice",
            field=portal.base.fields.SpanField(
                blank=True, null=True, verbose_name="notice period on a move"
            ),
        ),
        migrations.AlterField(
            model_name="terms",
            name="move_notice",
            field=portal.base.fields.SpanField(
                blank=True, null=True, verbose_name="notice period on a move"
            ),
        ),
    ]
