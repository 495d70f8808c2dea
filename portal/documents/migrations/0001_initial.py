import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import portal.base.fields
import portal.base.snapshots
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Document",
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
                        ("key", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("bill", "Bill"),
                                    ("contract", "Contract"),
                                    ("mandate", "Direct debit mandate"),
                                    ("letter", "Letter"),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        ("title", models.CharField(max_length=200, verbose_name="title")),
                        ("issue_date", models.DateField(verbose_name="date")),
                        (
                            "created_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now,
                                editable=False,
                                verbose_name="created",
                            ),
                        ),
                        (
                            "language",
                            models.CharField(
                                choices=[("de", "Deutsch"), ("en", "English")],
                                max_length=2,
                                verbose_name="language",
                            ),
                        ),
                        ("template", models.CharField(max_length=100)),
                        (
                            "content",
                            portal.base.fields.SnapshotField(
                                decoder=portal.base.snapshots.Decoder,
                                editable=False,
                                encoder=portal.base.snapshots.Encoder,
                            ),
                        ),
                        (
                            "einvoice",
                            models.CharField(
                                blank=True,
                                choices=[("zugferd", "ZUGFeRD"), ("xrechnung", "XRechnung")],
                                max_length=10,
                                verbose_name="e-invoice",
                            ),
                        ),
                        ("path", models.CharField(editable=False, max_length=200, null=True)),
                        ("sha256", models.CharField(editable=False, max_length=64, null=True)),
                    ],
                    options={
                        "verbose_name": "document",
                        "verbose_name_plural": "documents",
                        "indexes": [
                            models.Index(
                                condition=models.Q(("path", None)), fields=["id"], name="unrendered"
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="PrintBatch",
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
                            "created_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now, verbose_name="created"
                            ),
                        ),
                        ("path", models.CharField(editable=False, max_length=200)),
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
                    ],
                    options={
                        "verbose_name": "print batch",
                        "verbose_name_plural": "print batches",
                    },
                ),
                migrations.CreateModel(
                    name="Letter",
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
                            "document",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                to="documents.document",
                                verbose_name="document",
                            ),
                        ),
                        (
                            "batch",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="letters",
                                to="documents.printbatch",
                                verbose_name="print batch",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "letter",
                        "verbose_name_plural": "print queue",
                    },
                ),
                migrations.CreateModel(
                    name="Mail",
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
                        ("to", models.EmailField(max_length=254, verbose_name="to")),
                        ("subject", models.CharField(max_length=250, verbose_name="subject")),
                        ("text", models.TextField(verbose_name="text")),
                        ("html", models.TextField()),
                        ("message_id", models.CharField(max_length=200, unique=True)),
                        ("is_secret", models.BooleanField(default=False)),
                        ("is_urgent", models.BooleanField(default=False)),
                        (
                            "created_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now, verbose_name="created"
                            ),
                        ),
                        (
                            "sent_at",
                            models.DateTimeField(blank=True, null=True, verbose_name="sent"),
                        ),
                        (
                            "due_at",
                            models.DateTimeField(
                                blank=True,
                                default=django.utils.timezone.now,
                                null=True,
                                verbose_name="next attempt",
                            ),
                        ),
                        (
                            "attempts",
                            models.PositiveSmallIntegerField(default=0, verbose_name="attempts"),
                        ),
                        ("error", models.TextField(blank=True, verbose_name="last error")),
                        (
                            "attachments",
                            models.ManyToManyField(
                                blank=True, related_name="mails", to="documents.document"
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "email",
                        "verbose_name_plural": "outbox",
                        "indexes": [
                            models.Index(
                                condition=models.Q(("due_at", None), _negated=True),
                                fields=["due_at"],
                                name="due_mail",
                            ),
                            models.Index(fields=["to"], name="mail_by_address"),
                        ],
                    },
                ),
            ]
        )
    ]
