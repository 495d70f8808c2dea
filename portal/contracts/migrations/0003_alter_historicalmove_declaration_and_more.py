import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('contracts', '0002_alter_declaration_earlier_mandate_and_more'),
    ]

    operations = [
        migrations.AlterField(
            model_name='historicalmove',
            name='declaration',
            field=models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='contracts.declaration', verbose_name='declaration'),
        ),
        migrations.AlterField(
            model_name='move',
            name='declaration',
            field=models.OneToOneField(editable=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='move', to='contracts.declaration', verbose_name='declaration'),
        ),
    ]
