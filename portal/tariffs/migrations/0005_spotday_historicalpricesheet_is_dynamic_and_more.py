import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("supplier", "0003_alter_workitem_kind"),
        ("tariffs", "0004_historicalterms_grid_corrections_bear_interest_and_more"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="SpotDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(unique=True, verbose_name="date")),
                ("eur_per_mwh", models.JSONField(editable=False)),
                (
                    "mean",
                    models.DecimalField(
                        decimal_places=3, max_digits=9, verbose_name="mean in €/MWh"
                    ),
                ),
                ("missing", models.PositiveSmallIntegerField(verbose_name="quarter hours missing")),
            ],
            options={
                "verbose_name": "day-ahead prices of a day",
                "verbose_name_plural": "day-ahead prices",
                "ordering": ["date"],
            },
        ),
        migrations.AddField(
            model_name="historicalpricesheet",
            name="is_dynamic",
            field=models.BooleanField(
                default=False,
                help_text="Each quarter hour's day-ahead price is added, so the price per kWh below is the margin. Only for smart meters.",
                verbose_name="dynamic (§41a EnWG)",
            ),
        ),
        migrations.AddField(
            model_name="pricesheet",
            name="is_dynamic",
            field=models.BooleanField(
                default=False,
                help_text="Each quarter hour's day-ahead price is added, so the price per kWh below is the margin. Only for smart meters.",
                verbose_name="dynamic (§41a EnWG)",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalModuleSheet",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2025),
                            django.core.validators.MaxValueValidator(2099),
                        ],
                        verbose_name="year",
                    ),
                ),
                (
                    "quarters",
                    models.JSONField(
                        default=list, verbose_name="quarters in which the windows apply"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "grid_area",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="supplier.gridarea",
                        verbose_name="grid area",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical §14a sheet",
                "verbose_name_plural": "historical §14a sheets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ModuleSheet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(2025),
                            django.core.validators.MaxValueValidator(2099),
                        ],
                        verbose_name="year",
                    ),
                ),
                (
                    "quarters",
                    models.JSONField(
                        default=list, verbose_name="quarters in which the windows apply"
                    ),
                ),
                (
                    "grid_area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="supplier.gridarea",
                        verbose_name="grid area",
                    ),
                ),
            ],
            options={
                "verbose_name": "§14a sheet",
                "verbose_name_plural": "§14a sheets",
                "ordering": ["-year", "grid_area_id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalGridWindow",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "band",
                    models.CharField(
                        choices=[("HT", "High"), ("NT", "Low")],
                        max_length=2,
                        verbose_name="time band",
                    ),
                ),
                ("start", models.TimeField(verbose_name="from")),
                (
                    "end",
                    models.TimeField(help_text="It may lie past midnight.", verbose_name="until"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.modulesheet",
                        verbose_name="§14a sheet",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical time window",
                "verbose_name_plural": "historical time windows",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="GridWindow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "band",
                    models.CharField(
                        choices=[("HT", "High"), ("NT", "Low")],
                        max_length=2,
                        verbose_name="time band",
                    ),
                ),
                ("start", models.TimeField(verbose_name="from")),
                (
                    "end",
                    models.TimeField(help_text="It may lie past midnight.", verbose_name="until"),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="windows",
                        to="tariffs.modulesheet",
                        verbose_name="§14a sheet",
                    ),
                ),
            ],
            options={
                "verbose_name": "time window",
                "verbose_name_plural": "time windows",
                "ordering": ["band", "start"],
            },
        ),
        migrations.AddConstraint(
            model_name="modulesheet",
            constraint=models.UniqueConstraint(
                fields=("grid_area", "year"), name="one_module_sheet_a_year"
            ),
        ),
    ]
