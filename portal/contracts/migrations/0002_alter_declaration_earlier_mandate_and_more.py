import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('contracts', '0001_initial'),
        ('customers', '0003_search_indexes'),
        ('documents', '0001_initial'),
    ]

    operations = [
        migrations.AlterField(
            model_name='declaration',
            name='earlier_mandate',
            field=models.ForeignKey(editable=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='customers.mandate'),
        ),
        migrations.AlterField(
            model_name='declaration',
            name='language',
            field=models.CharField(choices=[('de', 'Deutsch'), ('en', 'English')], default='de', max_length=2, verbose_name='language'),
        ),
        migrations.AlterField(
            model_name='declaration',
            name='receipt',
            field=models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='documents.document', verbose_name='acknowledgement of receipt'),
        ),
        migrations.AlterField(
            model_name='historicaldeclaration',
            name='earlier_mandate',
            field=models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='customers.mandate'),
        ),
        migrations.AlterField(
            model_name='historicaldeclaration',
            name='language',
            field=models.CharField(choices=[('de', 'Deutsch'), ('en', 'English')], default='de', max_length=2, verbose_name='language'),
        ),
        migrations.AlterField(
            model_name='historicaldeclaration',
            name='receipt',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='documents.document', verbose_name='acknowledgement of receipt'),
        ),
        migrations.AlterField(
            model_name='historicalsupply',
            name='earlier_kwh',
            field=models.PositiveIntegerField(blank=True, help_text='From the previous supplier or system, for the comparison on the bill.', null=True, verbose_name='consumption in the year before our first bill, in kWh'),
        ),
        migrations.AlterField(
            model_name='notice',
            name='change',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='notices', to='contracts.change', verbose_name='announced change'),
        ),
        migrations.AlterField(
            model_name='readingrequest',
            name='supply',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='reading_requests', to='contracts.supply', verbose_name='supply'),
        ),
        migrations.AlterField(
            model_name='supply',
            name='earlier_kwh',
            field=models.PositiveIntegerField(blank=True, help_text='From the previous supplier or system, for the comparison on the bill.', null=True, verbose_name='consumption in the year before our first bill, in kWh'),
        ),
    ]
