import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("customers", "0002_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="mandate",
            name="blocked_date",
            field=models.DateField(blank=True, null=True, verbose_name="blocked on"),
        ),
        migrations.AddField(
            model_name="mandate",
            name="lapsed_date",
            field=models.DateField(blank=True, null=True, verbose_name="lapsed on"),
        ),
        migrations.AddField(
            model_name="mandate",
            name="recorded_at",
            field=models.DateTimeField(
                default=django.utils.timezone.now, editable=False, verbose_name="created"
            ),
        ),
    ]
