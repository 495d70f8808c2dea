import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('contracts', '0002_contract_follows_contract_withdrawn_date_and_more'),
        ('customers', '0003_mandate_blocked_date_mandate_lapsed_date_and_more'),
        ('documents', '0001_initial'),
        ('metering', '0003_meterday'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name='historicalmarketmessage',
            name='letter',
            field=models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='documents.document'),
        ),
        migrations.AddField(
            model_name='historicalmarketmessage',
            name='module',
            field=models.CharField(blank=True, choices=[('none', 'No module'), ('1', 'Module 1'), ('2', 'Module 2'), ('1+3', 'Modules 1 and 3')], max_length=4, verbose_name='§14a module'),
        ),
        migrations.AddField(
            model_name='historicalsupply',
            name='quarter_hours_date',
            field=models.DateField(editable=False, null=True, verbose_name='billed from quarter hours since'),
        ),
        migrations.AddField(
            model_name='marketmessage',
            name='letter',
            field=models.ForeignKey(editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='documents.document'),
        ),
        migrations.AddField(
            model_name='marketmessage',
            name='module',
            field=models.CharField(blank=True, choices=[('none', 'No module'), ('1', 'Module 1'), ('2', 'Module 2'), ('1+3', 'Modules 1 and 3')], max_length=4, verbose_name='§14a module'),
        ),
        migrations.AddField(
            model_name='supply',
            name='quarter_hours_date',
            field=models.DateField(editable=False, null=True, verbose_name='billed from quarter hours since'),
        ),
        migrations.AlterField(
            model_name='historicalmarketmessage',
            name='kind',
            field=models.CharField(choices=[('start', 'Register the start of supply'), ('end', 'Register the end of supply'), ('cancel_old', 'Cancel with the old supplier'), ('module', 'Change the §14a module'), ('levy_relief', 'Report a levy exemption'), ('smart_meter', 'Order a smart meter')], max_length=20, verbose_name='kind'),
        ),
        migrations.AlterField(
            model_name='marketmessage',
            name='kind',
            field=models.CharField(choices=[('start', 'Register the start of supply'), ('end', 'Register the end of supply'), ('cancel_old', 'Cancel with the old supplier'), ('module', 'Change the §14a module'), ('levy_relief', 'Report a levy exemption'), ('smart_meter', 'Order a smart meter')], max_length=20, verbose_name='kind'),
        ),
        migrations.CreateModel(
            name='HistoricalLevyRelief',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('kind', models.CharField(choices=[('heat_pump', 'Heat pump on its own meter (§22 EnFG)'), ('feed_back', 'Wallbox that feeds back (§21(3) EnFG)')], max_length=10, verbose_name='kind')),
                ('declared_date', models.DateField(verbose_name='declared on')),
                ('first_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(blank=True, null=True, verbose_name='last day')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.CharField(max_length=100, null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('customer', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='customers.customer', verbose_name='customer')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('point', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='metering.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'historical levy exemption',
                'verbose_name_plural': 'historical levy exemptions',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='LevyRelief',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('heat_pump', 'Heat pump on its own meter (§22 EnFG)'), ('feed_back', 'Wallbox that feeds back (§21(3) EnFG)')], max_length=10, verbose_name='kind')),
                ('declared_date', models.DateField(verbose_name='declared on')),
                ('first_date', models.DateField(verbose_name='first day')),
                ('last_date', models.DateField(blank=True, null=True, verbose_name='last day')),
                ('customer', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='levy_reliefs', to='customers.customer', verbose_name='customer')),
                ('point', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='levy_reliefs', to='metering.supplypoint', verbose_name='supply point')),
            ],
            options={
                'verbose_name': 'levy exemption',
                'verbose_name_plural': 'levy exemptions',
                'ordering': ['id'],
                'constraints': [models.UniqueConstraint(condition=models.Q(('last_date', None)), fields=('customer', 'point', 'kind'), name='one_open_relief_of_a_kind')],
            },
        ),
    ]
