from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('metering', '0001_initial'),
    ]

    operations = [
        migrations.AlterField(
            model_name='meterday',
            name='fed_in_kwh',
            field=models.DecimalField(decimal_places=6, max_digits=15, verbose_name='fed in, in kWh'),
        ),
        migrations.AlterField(
            model_name='meterday',
            name='kwh',
            field=models.DecimalField(decimal_places=6, max_digits=15, verbose_name='drawn in kWh'),
        ),
    ]
