import datetime
import uuid

import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.countries
import portal.base.fields
import portal.base.snapshots


class Migration(migrations.Migration):
    dependencies = [
        ("contracts", "0001_initial"),
        ("customers", "0002_initial"),
        ("documents", "0001_initial"),
        ("tariffs", "0003_historicalterms_guarantee_covers_tax_and_more"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="contract",
            name="follows",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="successors",
                to="contracts.contract",
                verbose_name="replaces contract",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="withdrawn_date",
            field=models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="follows",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="contracts.contract",
                verbose_name="replaces contract",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="withdrawn_date",
            field=models.DateField(blank=True, null=True, verbose_name="withdrawn on"),
        ),
        migrations.AddField(
            model_name="historicalpricebinding",
            name="last_rate_id",
            field=models.PositiveBigIntegerField(default=0, editable=False),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="historicalpricebinding",
            name="rates_date",
            field=models.DateField(default=datetime.date(2020, 1, 1), editable=False),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="historicalsupply",
            name="informed_date",
            field=models.DateField(
                default=datetime.date(2020, 1, 1),
                editable=False,
                verbose_name="billing information sent through",
            ),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="historicalsupply",
            name="is_read_by_us",
            field=models.BooleanField(
                default=False,
                help_text="For a household that has objected to reading it (§40a EnWG).",
                verbose_name="we read the meter",
            ),
        ),
        migrations.AddField(
            model_name="historicalsupply",
            name="wants_quarterly_information",
            field=models.BooleanField(
                default=False, verbose_name="billing information every three months"
            ),
        ),
        migrations.AddField(
            model_name="pricebinding",
            name="last_rate_id",
            field=models.PositiveBigIntegerField(default=0, editable=False),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="pricebinding",
            name="rates_date",
            field=models.DateField(default=datetime.date(2020, 1, 1), editable=False),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="supply",
            name="informed_date",
            field=models.DateField(
                default=datetime.date(2020, 1, 1),
                editable=False,
                verbose_name="billing information sent through",
            ),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="supply",
            name="is_read_by_us",
            field=models.BooleanField(
                default=False,
                help_text="For a household that has objected to reading it (§40a EnWG).",
                verbose_name="we read the meter",
            ),
        ),
        migrations.AddField(
            model_name="supply",
            name="wants_quarterly_information",
            field=models.BooleanField(
                default=False, verbose_name="billing information every three months"
            ),
        ),
        migrations.AlterField(
            model_name="historicalorder",
            name="status",
            field=models.CharField(
                choices=[
                    ("unverified", "Email address not yet verified"),
                    ("open", "To be confirmed"),
                    ("confirmed", "Confirmed"),
                    ("declined", "Declined"),
                    ("withdrawn", "Withdrawn"),
                    ("expired", "Expired"),
                ],
                db_index=True,
                max_length=10,
                verbose_name="status",
            ),
        ),
        migrations.AlterField(
            model_name="order",
            name="status",
            field=models.CharField(
                choices=[
                    ("unverified", "Email address not yet verified"),
                    ("open", "To be confirmed"),
                    ("confirmed", "Confirmed"),
                    ("declined", "Declined"),
                    ("withdrawn", "Withdrawn"),
                    ("expired", "Expired"),
                ],
                db_index=True,
                max_length=10,
                verbose_name="status",
            ),
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("price", "New price sheet"),
                            ("passed_through_rise", "Higher passed-through parts"),
                            ("terms", "New terms"),
                            ("transfer", "Transfer to another supplier"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "new_supplier",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="new supplier, with address"
                    ),
                ),
                (
                    "wished_date",
                    models.DateField(
                        help_text="A contract that cannot change by then follows as soon as it can.",
                        verbose_name="from",
                    ),
                ),
                (
                    "reason",
                    models.TextField(
                        help_text="The letter must say why, and under which clause (§41(5) EnWG).",
                        verbose_name="cause and preconditions",
                    ),
                ),
                ("reason_en", models.TextField(blank=True, verbose_name="cause in English")),
                (
                    "released_date",
                    models.DateField(editable=False, null=True, verbose_name="released"),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.pricesheet",
                        verbose_name="new price sheet",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.tariff",
                        verbose_name="tariff",
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="new terms",
                    ),
                ),
            ],
            options={
                "verbose_name": "change of price or terms",
                "verbose_name_plural": "changes of price or terms",
            },
        ),
        migrations.CreateModel(
            name="Declaration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("withdrawal", "Withdrawal"),
                            ("ordinary", "Ordinary cancellation"),
                            ("change", "Cancellation over a change of price or terms"),
                            ("move", "Cancellation because of a move"),
                            ("cause", "Cancellation for another important reason"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("button", "On the website"),
                            ("letter", "By letter"),
                            ("email", "By email"),
                            ("phone", "By phone"),
                        ],
                        default="button",
                        max_length=6,
                        verbose_name="received",
                    ),
                ),
                ("received_at", models.DateTimeField(verbose_name="received on")),
                ("sent_date", models.DateField(blank=True, null=True, verbose_name="sent on")),
                ("name", models.CharField(max_length=140, verbose_name="name")),
                (
                    "reference",
                    models.CharField(
                        max_length=140, verbose_name="contract, order or customer number"
                    ),
                ),
                ("postcode", models.CharField(blank=True, max_length=10, verbose_name="postcode")),
                (
                    "email",
                    models.EmailField(
                        blank=True, db_index=True, max_length=254, verbose_name="email address"
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("de", "Deutsch"), ("en", "English")], default="de", max_length=2
                    ),
                ),
                (
                    "wished_date",
                    models.DateField(blank=True, null=True, verbose_name="wished last day"),
                ),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="reason")),
                (
                    "new_street",
                    models.CharField(
                        blank=True, max_length=70, verbose_name="new street and number"
                    ),
                ),
                (
                    "new_postcode",
                    models.CharField(blank=True, max_length=10, verbose_name="new postcode"),
                ),
                ("new_city", models.CharField(blank=True, max_length=35, verbose_name="new town")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("to_check", "To be checked"),
                            ("effective", "Effective"),
                            ("rejected", "Rejected"),
                            ("undone", "Undone"),
                        ],
                        default="to_check",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "motive",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("badly_advised", "I was badly advised"),
                            ("better_offer", "I found a better offer"),
                            ("service", "I was unhappy with the service"),
                            ("other", "Another reason"),
                        ],
                        max_length=20,
                        verbose_name="why withdrawn",
                    ),
                ),
                ("earlier_end_date", models.DateField(editable=False, null=True)),
                (
                    "contract",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="declarations",
                        to="contracts.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "earlier_mandate",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="customers.mandate",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="contracts.order",
                        verbose_name="order",
                    ),
                ),
                (
                    "receipt",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "withdrawal or cancellation",
                "verbose_name_plural": "withdrawals and cancellations",
            },
        ),
        migrations.CreateModel(
            name="HistoricalChange",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("price", "New price sheet"),
                            ("passed_through_rise", "Higher passed-through parts"),
                            ("terms", "New terms"),
                            ("transfer", "Transfer to another supplier"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "new_supplier",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="new supplier, with address"
                    ),
                ),
                (
                    "wished_date",
                    models.DateField(
                        help_text="A contract that cannot change by then follows as soon as it can.",
                        verbose_name="from",
                    ),
                ),
                (
                    "reason",
                    models.TextField(
                        help_text="The letter must say why, and under which clause (§41(5) EnWG).",
                        verbose_name="cause and preconditions",
                    ),
                ),
                ("reason_en", models.TextField(blank=True, verbose_name="cause in English")),
                (
                    "released_date",
                    models.DateField(editable=False, null=True, verbose_name="released"),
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
                        to="tariffs.pricesheet",
                        verbose_name="new price sheet",
                    ),
                ),
                (
                    "tariff",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.tariff",
                        verbose_name="tariff",
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="tariffs.terms",
                        verbose_name="new terms",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical change of price or terms",
                "verbose_name_plural": "historical changes of price or terms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDeclaration",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("key", models.UUIDField(db_index=True, default=uuid.uuid4, editable=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("withdrawal", "Withdrawal"),
                            ("ordinary", "Ordinary cancellation"),
                            ("change", "Cancellation over a change of price or terms"),
                            ("move", "Cancellation because of a move"),
                            ("cause", "Cancellation for another important reason"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[
                            ("button", "On the website"),
                            ("letter", "By letter"),
                            ("email", "By email"),
                            ("phone", "By phone"),
                        ],
                        default="button",
                        max_length=6,
                        verbose_name="received",
                    ),
                ),
                ("received_at", models.DateTimeField(verbose_name="received on")),
                ("sent_date", models.DateField(blank=True, null=True, verbose_name="sent on")),
                ("name", models.CharField(max_length=140, verbose_name="name")),
                (
                    "reference",
                    models.CharField(
                        max_length=140, verbose_name="contract, order or customer number"
                    ),
                ),
                ("postcode", models.CharField(blank=True, max_length=10, verbose_name="postcode")),
                (
                    "email",
                    models.EmailField(
                        blank=True, db_index=True, max_length=254, verbose_name="email address"
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("de", "Deutsch"), ("en", "English")], default="de", max_length=2
                    ),
                ),
                (
                    "wished_date",
                    models.DateField(blank=True, null=True, verbose_name="wished last day"),
                ),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="reason")),
                (
                    "new_street",
                    models.CharField(
                        blank=True, max_length=70, verbose_name="new street and number"
                    ),
                ),
                (
                    "new_postcode",
                    models.CharField(blank=True, max_length=10, verbose_name="new postcode"),
                ),
                ("new_city", models.CharField(blank=True, max_length=35, verbose_name="new town")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("to_check", "To be checked"),
                            ("effective", "Effective"),
                            ("rejected", "Rejected"),
                            ("undone", "Undone"),
                        ],
                        default="to_check",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                (
                    "motive",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("badly_advised", "I was badly advised"),
                            ("better_offer", "I found a better offer"),
                            ("service", "I was unhappy with the service"),
                            ("other", "Another reason"),
                        ],
                        max_length=20,
                        verbose_name="why withdrawn",
                    ),
                ),
                ("earlier_end_date", models.DateField(editable=False, null=True)),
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
                    "contract",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "earlier_mandate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.mandate",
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
                    "order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.order",
                        verbose_name="order",
                    ),
                ),
                (
                    "receipt",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="documents.document",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorded by",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical withdrawal or cancellation",
                "verbose_name_plural": "historical withdrawals and cancellations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMarketMessage",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("start", "Register the start of supply"),
                            ("end", "Register the end of supply"),
                            ("cancel_old", "Cancel with the old supplier"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("held", "Held back"),
                            ("to_send", "To be sent"),
                            ("sent", "Sent, no answer yet"),
                            ("confirmed", "Confirmed"),
                            ("rejected", "Rejected"),
                            ("void", "No longer needed"),
                        ],
                        db_index=True,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("effective_date", models.DateField(verbose_name="as of")),
                ("is_move", models.BooleanField(default=False, verbose_name="because of a move")),
                ("release_date", models.DateField(verbose_name="not before")),
                ("due_date", models.DateField(verbose_name="send by")),
                ("sent_date", models.DateField(blank=True, null=True, verbose_name="sent")),
                ("answer_date", models.DateField(blank=True, null=True, verbose_name="answered")),
                ("answer", models.TextField(blank=True, verbose_name="answer")),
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
                    "supply",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.supply",
                        verbose_name="supply",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical market message",
                "verbose_name_plural": "historical market messages",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMove",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("street", models.CharField(max_length=70, verbose_name="street and number")),
                ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                ("city", models.CharField(max_length=35, verbose_name="town")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("to_check", "To be checked"),
                            ("continued", "The contract moves along"),
                            ("ended", "The contract ends"),
                            ("undone", "Undone"),
                        ],
                        default="to_check",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("received_date", models.DateField(verbose_name="received on")),
                ("move_out_date", models.DateField(verbose_name="keys handed back on")),
                (
                    "landlord",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="landlord or next tenant"
                    ),
                ),
                (
                    "country",
                    models.CharField(
                        choices=portal.base.countries.country_choices,
                        default="DE",
                        max_length=2,
                        verbose_name="country",
                    ),
                ),
                (
                    "move_in_date",
                    models.DateField(
                        blank=True, null=True, verbose_name="keys of the new home from"
                    ),
                ),
                (
                    "malo_id",
                    portal.base.fields.IdentifierField(
                        blank=True, max_length=11, verbose_name="market location ID"
                    ),
                ),
                (
                    "meter_number",
                    portal.base.fields.IdentifierField(
                        blank=True, max_length=30, verbose_name="meter number"
                    ),
                ),
                (
                    "meter_kind",
                    models.CharField(
                        choices=[
                            ("single_rate", "Single-rate meter"),
                            ("two_rate", "Two-rate meter"),
                            ("modern", "Digital meter"),
                            ("smart", "Smart meter"),
                        ],
                        default="single_rate",
                        max_length=12,
                        verbose_name="meter type",
                    ),
                ),
                (
                    "has_control_box",
                    models.BooleanField(default=False, verbose_name="has a control box"),
                ),
                (
                    "has_device",
                    models.BooleanField(
                        default=False, verbose_name="has a heat pump, wallbox or battery"
                    ),
                ),
                (
                    "last_date",
                    models.DateField(editable=False, verbose_name="last day at the old address"),
                ),
                (
                    "offer_by_date",
                    models.DateField(editable=False, null=True, verbose_name="offer due by"),
                ),
                ("is_forwarded", models.BooleanField(default=False, editable=False)),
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
                    "contract",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "declaration",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.declaration",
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
                    "new_supply",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="contracts.supply",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical move",
                "verbose_name_plural": "historical moves",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="MarketMessage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("start", "Register the start of supply"),
                            ("end", "Register the end of supply"),
                            ("cancel_old", "Cancel with the old supplier"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("held", "Held back"),
                            ("to_send", "To be sent"),
                            ("sent", "Sent, no answer yet"),
                            ("confirmed", "Confirmed"),
                            ("rejected", "Rejected"),
                            ("void", "No longer needed"),
                        ],
                        db_index=True,
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("effective_date", models.DateField(verbose_name="as of")),
                ("is_move", models.BooleanField(default=False, verbose_name="because of a move")),
                ("release_date", models.DateField(verbose_name="not before")),
                ("due_date", models.DateField(verbose_name="send by")),
                ("sent_date", models.DateField(blank=True, null=True, verbose_name="sent")),
                ("answer_date", models.DateField(blank=True, null=True, verbose_name="answered")),
                ("answer", models.TextField(blank=True, verbose_name="answer")),
                (
                    "supply",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="market_messages",
                        to="contracts.supply",
                        verbose_name="supply",
                    ),
                ),
            ],
            options={
                "verbose_name": "market message",
                "verbose_name_plural": "market messages",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Move",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("street", models.CharField(max_length=70, verbose_name="street and number")),
                ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                ("city", models.CharField(max_length=35, verbose_name="town")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("to_check", "To be checked"),
                            ("continued", "The contract moves along"),
                            ("ended", "The contract ends"),
                            ("undone", "Undone"),
                        ],
                        default="to_check",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("received_date", models.DateField(verbose_name="received on")),
                ("move_out_date", models.DateField(verbose_name="keys handed back on")),
                (
                    "landlord",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="landlord or next tenant"
                    ),
                ),
                (
                    "country",
                    models.CharField(
                        choices=portal.base.countries.country_choices,
                        default="DE",
                        max_length=2,
                        verbose_name="country",
                    ),
                ),
                (
                    "move_in_date",
                    models.DateField(
                        blank=True, null=True, verbose_name="keys of the new home from"
                    ),
                ),
                (
                    "malo_id",
                    portal.base.fields.IdentifierField(
                        blank=True, max_length=11, verbose_name="market location ID"
                    ),
                ),
                (
                    "meter_number",
                    portal.base.fields.IdentifierField(
                        blank=True, max_length=30, verbose_name="meter number"
                    ),
                ),
                (
                    "meter_kind",
                    models.CharField(
                        choices=[
                            ("single_rate", "Single-rate meter"),
                            ("two_rate", "Two-rate meter"),
                            ("modern", "Digital meter"),
                            ("smart", "Smart meter"),
                        ],
                        default="single_rate",
                        max_length=12,
                        verbose_name="meter type",
                    ),
                ),
                (
                    "has_control_box",
                    models.BooleanField(default=False, verbose_name="has a control box"),
                ),
                (
                    "has_device",
                    models.BooleanField(
                        default=False, verbose_name="has a heat pump, wallbox or battery"
                    ),
                ),
                (
                    "last_date",
                    models.DateField(editable=False, verbose_name="last day at the old address"),
                ),
                (
                    "offer_by_date",
                    models.DateField(editable=False, null=True, verbose_name="offer due by"),
                ),
                ("is_forwarded", models.BooleanField(default=False, editable=False)),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="moves",
                        to="contracts.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "declaration",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="move",
                        to="contracts.declaration",
                    ),
                ),
                (
                    "new_supply",
                    models.OneToOneField(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="contracts.supply",
                    ),
                ),
            ],
            options={
                "verbose_name": "move",
                "verbose_name_plural": "moves",
            },
        ),
        migrations.CreateModel(
            name="BillingCut",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("last_date", models.DateField(verbose_name="last day")),
                (
                    "next_cycle_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[
                            (12, "Yearly"),
                            (6, "Half-yearly"),
                            (3, "Quarterly"),
                            (1, "Monthly"),
                        ],
                        null=True,
                        verbose_name="billing cycle",
                    ),
                ),
                (
                    "supply",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cuts",
                        to="contracts.supply",
                    ),
                ),
            ],
            options={
                "verbose_name": "interim bill",
                "verbose_name_plural": "interim bills",
                "ordering": ["last_date"],
                "constraints": [
                    models.UniqueConstraint(fields=("supply", "last_date"), name="one_cut_a_day")
                ],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("planned", "Planned"),
                            ("written", "Written, not yet out"),
                            ("binding", "Sent in time"),
                            ("dropped", "Does not apply"),
                        ],
                        default="planned",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("effective_date", models.DateField(verbose_name="from")),
                ("send_by_date", models.DateField(verbose_name="send by")),
                ("by_post", models.BooleanField(verbose_name="by post")),
                (
                    "yearly_before",
                    portal.base.fields.MoneyField(null=True, verbose_name="a year, before"),
                ),
                (
                    "yearly_after",
                    portal.base.fields.MoneyField(null=True, verbose_name="a year, after"),
                ),
                ("last_rate_id", models.PositiveBigIntegerField(null=True)),
                (
                    "instalments",
                    portal.base.fields.SnapshotField(
                        decoder=portal.base.snapshots.Decoder,
                        default=dict,
                        editable=False,
                        encoder=portal.base.snapshots.Encoder,
                    ),
                ),
                ("cause_de", models.TextField(blank=True)),
                ("cause_en", models.TextField(blank=True)),
                (
                    "change",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="contracts.change",
                    ),
                ),
                (
                    "contract",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="contracts.contract",
                        verbose_name="contract",
                    ),
                ),
                (
                    "document",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="documents.document",
                        verbose_name="letter",
                    ),
                ),
            ],
            options={
                "verbose_name": "notice of a change",
                "verbose_name_plural": "notices of changes",
                "ordering": ["id"],
                "indexes": [
                    models.Index(fields=["status", "send_by_date"], name="notices_to_see_to")
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("change", "contract"), name="one_notice_a_change"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ReadingRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("for_date", models.DateField(verbose_name="reading of")),
                ("token", models.CharField(editable=False, max_length=20, unique=True)),
                ("asked_date", models.DateField(verbose_name="asked on")),
                (
                    "reminded_date",
                    models.DateField(blank=True, null=True, verbose_name="reminded on"),
                ),
                (
                    "supply",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reading_requests",
                        to="contracts.supply",
                    ),
                ),
            ],
            options={
                "verbose_name": "request for a reading",
                "verbose_name_plural": "requests for readings",
                "constraints": [
                    models.UniqueConstraint(fields=("supply", "for_date"), name="one_request_a_day")
                ],
            },
        ),
    ]
