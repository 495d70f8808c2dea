from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('documents', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='document',
            name='einvoice',
            field=models.CharField(blank=True, choices=[('zugferd', 'ZUGFeRD'), ('xrechnung', 'XRechnung')], max_length=10, verbose_name='e-invoice'),
        ),
    ]
