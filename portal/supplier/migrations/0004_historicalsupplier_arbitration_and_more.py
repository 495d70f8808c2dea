from django.db import migrations, models

import portal.base.fields


class Migration(migrations.Migration):
    dependencies = [
        ("supplier", "0003_alter_workitem_kind"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalsupplier",
            name="arbitration",
            field=models.CharField(
                default="Schlichtungsstelle Energie e. V., Friedrichstraße 133, 10117 Berlin, 030 2757240-0, www.schlichtungsstelle-energie.de",
                max_length=300,
                verbose_name="arbitration body",
            ),
        ),
        migrations.AddField(
            model_name="historicalsupplier",
            name="consumer_service",
            field=models.CharField(
                default="Bundesnetzagentur, Verbraucherservice Energie, Postfach 8001, 53105 Bonn, 0228 141516, verbraucherservice-energie@bnetza.de",
                max_length=300,
                verbose_name="the regulator's consumer service",
            ),
        ),
        migrations.AddField(
            model_name="historicalsupplier",
            name="partner_code",
            field=portal.base.fields.IdentifierField(
                blank=True, max_length=13, verbose_name="own code number as a supplier"
            ),
        ),
        migrations.AddField(
            model_name="supplier",
            name="arbitration",
            field=models.CharField(
                default="Schlichtungsstelle Energie e. V., Friedrichstraße 133, 10117 Berlin, 030 2757240-0, www.schlichtungsstelle-energie.de",
                max_length=300,
                verbose_name="arbitration body",
            ),
        ),
        migrations.AddField(
            model_name="supplier",
            name="consumer_service",
            field=models.CharField(
                default="Bundesnetzagentur, Verbraucherservice Energie, Postfach 8001, 53105 Bonn, 0228 141516, verbraucherservice-energie@bnetza.de",
                max_length=300,
                verbose_name="the regulator's consumer service",
            ),
        ),
        migrations.AddField(
            model_name="supplier",
            name="partner_code",
            field=portal.base.fields.IdentifierField(
                blank=True, max_length=13, verbose_name="own code number as a supplier"
            ),
        ),
    ]
