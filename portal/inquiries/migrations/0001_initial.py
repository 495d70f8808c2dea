import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.fields
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contracts", "0001_initial"),
        ("customers", "0002_initial"),
        ("documents", "0001_initial"),
        ("ledger", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Dispatch",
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
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("copy", "Paper copy or reprint"),
                                    ("history", "Consumption history"),
                                ],
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        ("date", models.DateField(verbose_name="date")),
                        (
                            "recipient",
                            models.CharField(blank=True, max_length=400, verbose_name="to"),
                        ),
                        (
                            "document",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="documents.document",
                                verbose_name="document",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="dispatches",
                                to="contracts.supply",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "ordered dispatch",
                        "verbose_name_plural": "ordered dispatches",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalInquiry",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "number",
                            models.CharField(
                                db_index=True,
                                editable=False,
                                max_length=20,
                                verbose_name="request number",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("message", "Question or message"),
                                    ("complaint", "Complaint"),
                                    ("explanation", "Explanation of a bill or an estimate"),
                                    ("objection", "Objection to a bill"),
                                    ("instalment", "Request for another instalment"),
                                    ("meter_test", "Meter test"),
                                    ("self_reading", "Objection to reading the meter yourself"),
                                    ("visit", "Appointment with a meter reader"),
                                    ("generation", "Notice of own generation"),
                                    ("aggregator", "Notice of a contract with an aggregator"),
                                    ("installation", "Notice of a change to the installation"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "channel",
                            models.CharField(
                                choices=[
                                    ("portal", "In the portal"),
                                    ("letter", "By letter"),
                                    ("email", "By email"),
                                    ("phone", "By phone or in person"),
                                    ("ours", "Opened by us"),
                                ],
                                default="portal",
                                max_length=10,
                                verbose_name="came in",
                            ),
                        ),
                        ("received_date", models.DateField(verbose_name="received on")),
                        (
                            "due_date",
                            models.DateField(blank=True, null=True, verbose_name="answer due"),
                        ),
                        (
                            "outcome",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("granted", "Granted"),
                                    ("partly", "Partly granted"),
                                    ("refused", "Refused"),
                                    ("passed", "The meter passed the test"),
                                    ("failed", "The meter failed the test"),
                                    ("taken_back", "Taken back"),
                                ],
                                max_length=10,
                                verbose_name="outcome",
                            ),
                        ),
                        (
                            "amount",
                            portal.base.fields.MoneyField(
                                null=True, verbose_name="instalment wanted"
                            ),
                        ),
                        ("start_date", models.DateField(null=True, verbose_name="planned start")),
                        (
                            "shown_fee",
                            portal.base.fields.MoneyField(null=True, verbose_name="fee shown"),
                        ),
                        (
                            "visit_date",
                            models.DateField(null=True, verbose_name="day of the visit"),
                        ),
                        (
                            "alternative_date",
                            models.DateField(null=True, verbose_name="alternative day"),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")],
                                max_length=1,
                            ),
                        ),
                        (
                            "customer",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="customers.customer",
                                verbose_name="customer",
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
                            "invoice",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="ledger.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="contracts.supply",
                                verbose_name="supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical request",
                        "verbose_name_plural": "historical requests",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Inquiry",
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
                        (
                            "number",
                            models.CharField(
                                editable=False,
                                max_length=20,
                                unique=True,
                                verbose_name="request number",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("message", "Question or message"),
                                    ("complaint", "Complaint"),
                                    ("explanation", "Explanation of a bill or an estimate"),
                                    ("objection", "Objection to a bill"),
                                    ("instalment", "Request for another instalment"),
                                    ("meter_test", "Meter test"),
                                    ("self_reading", "Objection to reading the meter yourself"),
                                    ("visit", "Appointment with a meter reader"),
                                    ("generation", "Notice of own generation"),
                                    ("aggregator", "Notice of a contract with an aggregator"),
                                    ("installation", "Notice of a change to the installation"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "channel",
                            models.CharField(
                                choices=[
                                    ("portal", "In the portal"),
                                    ("letter", "By letter"),
                                    ("email", "By email"),
                                    ("phone", "By phone or in person"),
                                    ("ours", "Opened by us"),
                                ],
                                default="portal",
                                max_length=10,
                                verbose_name="came in",
                            ),
                        ),
                        ("received_date", models.DateField(verbose_name="received on")),
                        (
                            "due_date",
                            models.DateField(blank=True, null=True, verbose_name="answer due"),
                        ),
                        (
                            "outcome",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("granted", "Granted"),
                                    ("partly", "Partly granted"),
                                    ("refused", "Refused"),
                                    ("passed", "The meter passed the test"),
                                    ("failed", "The meter failed the test"),
                                    ("taken_back", "Taken back"),
                                ],
                                max_length=10,
                                verbose_name="outcome",
                            ),
                        ),
                        (
                            "amount",
                            portal.base.fields.MoneyField(
                                null=True, verbose_name="instalment wanted"
                            ),
                        ),
                        ("start_date", models.DateField(null=True, verbose_name="planned start")),
                        (
                            "shown_fee",
                            portal.base.fields.MoneyField(null=True, verbose_name="fee shown"),
                        ),
                        (
                            "visit_date",
                            models.DateField(null=True, verbose_name="day of the visit"),
                        ),
                        (
                            "alternative_date",
                            models.DateField(null=True, verbose_name="alternative day"),
                        ),
                        (
                            "customer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="inquiries",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                        (
                            "invoice",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="inquiries",
                                to="ledger.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                        (
                            "supply",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="inquiries",
                                to="contracts.supply",
                                verbose_name="supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "request",
                        "verbose_name_plural": "requests",
                        "ordering": ["-id"],
                    },
                ),
                migrations.CreateModel(
                    name="Post",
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
                        ("is_ours", models.BooleanField(verbose_name="from us")),
                        ("text", models.TextField(blank=True, verbose_name="text")),
                        ("created_at", models.DateTimeField(verbose_name="created")),
                        (
                            "created_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="by",
                            ),
                        ),
                        (
                            "inquiry",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="posts",
                                to="inquiries.inquiry",
                            ),
                        ),
                        (
                            "letter",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="documents.document",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "message",
                        "verbose_name_plural": "messages",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="Attachment",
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
                        ("name", models.CharField(max_length=100, verbose_name="name")),
                        ("file", models.FileField(upload_to="inquiries/%Y/%m")),
                        (
                            "post",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="attachments",
                                to="inquiries.post",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "attachment",
                        "verbose_name_plural": "attachments",
                        "ordering": ["id"],
                    },
                ),
            ]
        )
    ]
