import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('contracts', '0003_historicalmarketmessage_letter_and_more'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name='declaration',
            name='origin',
            field=models.CharField(blank=True, editable=False, max_length=32),
        ),
        migrations.AddField(
            model_name='historicaldeclaration',
            name='origin',
            field=models.CharField(blank=True, editable=False, max_length=32),
        ),
        migrations.AlterField(
            model_name='declaration',
            name='received_at',
            field=models.DateTimeField(db_index=True, verbose_name='received on'),
        ),
        migrations.AlterField(
            model_name='historicaldeclaration',
            name='received_at',
            field=models.DateTimeField(db_index=True, verbose_name='received on'),
        ),
        migrations.CreateModel(
            name='MarketExport',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(verbose_name='created')),
                ('created_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='exported by')),
            ],
            options={
                'verbose_name': 'export of market messages',
                'verbose_name_plural': 'exports of market messages',
            },
        ),
        migrations.AddField(
            model_name='historicalmarketmessage',
            name='export',
            field=models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='contracts.marketexport', verbose_name='export of market messages'),
        ),
        migrations.AddField(
            model_name='marketmessage',
            name='export',
            field=models.ForeignKey(editable=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='messages', to='contracts.marketexport', verbose_name='export of market messages'),
        ),
    ]
