import django.db.models.deletion
import portal.base.fields
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('billing', '0002_rebilling'),
        ('contracts', '0002_contract_follows_contract_withdrawn_date_and_more'),
    ]

    operations = [
        migrations.CreateModel(
            name='Forecast',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('first_date', models.DateField()),
                ('last_date', models.DateField()),
                ('kwh', models.PositiveBigIntegerField()),
                ('gross', portal.base.fields.MoneyField()),
                ('is_carried_forward', models.BooleanField()),
                ('made_at', models.DateTimeField()),
                ('supply', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name="forecast", to='contracts.supply')),
            ],
        ),
        migrations.CreateModel(
            name='Hindsight',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('last_date', models.DateField()),
                ('module', models.CharField(blank=True, choices=[('none', 'No module'), ('1', 'Module 1'), ('2', 'Module 2'), ('1+3', 'Modules 1 and 3')], max_length=4)),
                ('saving', portal.base.fields.MoneyField()),
                ('supply', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name="hindsight", to='contracts.supply')),
            ],
        ),
    ]
