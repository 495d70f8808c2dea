from django.db import migrations, models

from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="DailyRun",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("date", models.DateField(unique=True)),
                        ("finished_at", models.DateTimeField()),
                        ("failed_steps", models.JSONField(default=list)),
                    ],
                ),
            ]
        )
    ]
