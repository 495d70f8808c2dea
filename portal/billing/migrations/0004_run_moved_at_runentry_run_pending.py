import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('billing', '0003_forecast_hindsight'),
        ('contracts', '0004_declaration_origin_historicaldeclaration_origin_and_more'),
    ]

    operations = [
        migrations.AddField(
            model_name='run',
            name='moved_at',
            field=models.DateTimeField(default=django.utils.timezone.now, editable=False),
        ),
        migrations.AddIndex(
            model_name='runentry',
            index=models.Index(condition=models.Q(('outcome', 'pending')), fields=['run'], name='run_pending'),
        ),
    ]
