from django.db import migrations

import portal.base.fields


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0004_erasure_portalcode_wrongcode"),
    ]

    operations = [
        migrations.AddField(
            model_name="customer",
            name="leitweg_id",
            field=portal.base.fields.IdentifierField(
                blank=True,
                help_text="For public bodies. Invoices then come as XRechnung.",
                max_length=46,
                verbose_name="Leitweg-ID",
            ),
        ),
        migrations.AddField(
            model_name="historicalcustomer",
            name="leitweg_id",
            field=portal.base.fields.IdentifierField(
                blank=True,
                help_text="For public bodies. Invoices then come as XRechnung.",
                max_length=46,
                verbose_name="Leitweg-ID",
            ),
        ),
    ]
