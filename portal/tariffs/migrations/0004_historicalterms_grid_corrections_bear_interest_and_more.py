from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tariffs", "0003_historicalterms_guarantee_covers_tax_and_more"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalterms",
            name="grid_corrections_bear_interest",
            field=models.BooleanField(
                default=False, verbose_name="grid charges changed with hindsight bear interest"
            ),
        ),
        migrations.AddField(
            model_name="terms",
            name="grid_corrections_bear_interest",
            field=models.BooleanField(
                default=False, verbose_name="grid charges changed with hindsight bear interest"
            ),
        ),
    ]
