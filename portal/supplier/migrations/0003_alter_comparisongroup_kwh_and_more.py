from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('supplier', '0002_reference_figures'),
    ]

    operations = [
        migrations.AlterField(
            model_name='comparisongroup',
            name='kwh',
            field=models.PositiveIntegerField(verbose_name='yearly consumption in kWh'),
        ),
        migrations.AlterField(
            model_name='historicalcomparisongroup',
            name='kwh',
            field=models.PositiveIntegerField(verbose_name='yearly consumption in kWh'),
        ),
    ]
