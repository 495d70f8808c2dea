import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import portal.base.countries
import portal.base.fields
from portal.base.schema import CreateTogether


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        CreateTogether(
            [
                migrations.CreateModel(
                    name="Mandate",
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
                            "reference",
                            models.CharField(
                                max_length=35, unique=True, verbose_name="mandate reference"
                            ),
                        ),
                        ("wording", models.TextField(verbose_name="wording")),
                        ("signed_at", models.DateTimeField(verbose_name="given on")),
                        ("signed_by", models.CharField(max_length=400, verbose_name="given by")),
                        (
                            "revoked_date",
                            models.DateField(blank=True, null=True, verbose_name="revoked on"),
                        ),
                        (
                            "blocked_date",
                            models.DateField(blank=True, null=True, verbose_name="blocked on"),
                        ),
                        (
                            "lapsed_date",
                            models.DateField(blank=True, null=True, verbose_name="lapsed on"),
                        ),
                        (
                            "recorded_at",
                            models.DateTimeField(
                                default=django.utils.timezone.now,
                                editable=False,
                                verbose_name="unused since",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "mandate",
                        "verbose_name_plural": "mandates",
                    },
                ),
                migrations.CreateModel(
                    name="Partner",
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
                            "first_name",
                            models.CharField(blank=True, max_length=60, verbose_name="first name"),
                        ),
                        (
                            "last_name",
                            models.CharField(blank=True, max_length=60, verbose_name="last name"),
                        ),
                        (
                            "birth_date",
                            models.DateField(blank=True, null=True, verbose_name="date of birth"),
                        ),
                    ],
                    options={
                        "verbose_name": "further contract partner",
                        "verbose_name_plural": "further contract partners",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="PortalCode",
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
                        ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                        ("issue_date", models.DateField(verbose_name="date")),
                        ("last_date", models.DateField(verbose_name="valid until")),
                        (
                            "used_at",
                            models.DateTimeField(blank=True, null=True, verbose_name="used"),
                        ),
                    ],
                    options={
                        "verbose_name": "access code",
                        "verbose_name_plural": "access codes",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="WrongCode",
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
                        ("tried_at", models.DateTimeField()),
                    ],
                ),
                migrations.CreateModel(
                    name="User",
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
                        ("password", models.CharField(max_length=128, verbose_name="password")),
                        (
                            "last_login",
                            models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                        ),
                        (
                            "is_superuser",
                            models.BooleanField(
                                default=False,
                                help_text="Designates that this user has all permissions without explicitly assigning them.",
                                verbose_name="superuser status",
                            ),
                        ),
                        (
                            "email",
                            models.EmailField(
                                max_length=254, unique=True, verbose_name="email address"
                            ),
                        ),
                        ("name", models.CharField(blank=True, max_length=120, verbose_name="name")),
                        (
                            "is_staff",
                            models.BooleanField(default=False, verbose_name="member of staff"),
                        ),
                        ("is_active", models.BooleanField(default=True, verbose_name="may log in")),
                        (
                            "date_joined",
                            models.DateTimeField(
                                default=django.utils.timezone.now, verbose_name="created"
                            ),
                        ),
                        (
                            "groups",
                            models.ManyToManyField(
                                blank=True,
                                help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                                related_name="user_set",
                                related_query_name="user",
                                to="auth.group",
                                verbose_name="groups",
                            ),
                        ),
                        (
                            "user_permissions",
                            models.ManyToManyField(
                                blank=True,
                                help_text="Specific permissions for this user.",
                                related_name="user_set",
                                related_query_name="user",
                                to="auth.permission",
                                verbose_name="user permissions",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "login",
                        "verbose_name_plural": "logins",
                    },
                ),
                migrations.CreateModel(
                    name="Customer",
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
                            "street",
                            models.CharField(max_length=70, verbose_name="street and number"),
                        ),
                        ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
                        (
                            "first_name",
                            models.CharField(blank=True, max_length=60, verbose_name="first name"),
                        ),
                        (
                            "last_name",
                            models.CharField(blank=True, max_length=60, verbose_name="last name"),
                        ),
                        (
                            "birth_date",
                            models.DateField(blank=True, null=True, verbose_name="date of birth"),
                        ),
                        (
                            "number",
                            models.CharField(
                                editable=False,
                                max_length=20,
                                unique=True,
                                verbose_name="customer number",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("private", "Private customer"),
                                    ("business", "Business"),
                                    ("public", "Public body"),
                                ],
                                default="private",
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "salutation",
                            models.CharField(
                                blank=True,
                                choices=[("ms", "Ms"), ("mr", "Mr")],
                                max_length=2,
                                verbose_name="salutation",
                            ),
                        ),
                        (
                            "company",
                            models.CharField(blank=True, max_length=120, verbose_name="company"),
                        ),
                        (
                            "contact_person",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="contact person"
                            ),
                        ),
                        (
                            "register_court",
                            models.CharField(
                                blank=True, max_length=70, verbose_name="register court"
                            ),
                        ),
                        (
                            "register_number",
                            models.CharField(
                                blank=True, max_length=30, verbose_name="register number"
                            ),
                        ),
                        (
                            "tax_id",
                            models.CharField(
                                blank=True, max_length=20, verbose_name="VAT ID or tax number"
                            ),
                        ),
                        (
                            "leitweg_id",
                            portal.base.fields.IdentifierField(
                                blank=True,
                                help_text="For public bodies. Invoices then come as XRechnung.",
                                max_length=46,
                                verbose_name="Leitweg-ID",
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
                            "email",
                            models.EmailField(
                                blank=True, max_length=254, verbose_name="email address"
                            ),
                        ),
                        (
                            "phone",
                            models.CharField(blank=True, max_length=30, verbose_name="phone"),
                        ),
                        (
                            "language",
                            models.CharField(
                                choices=[("de", "Deutsch"), ("en", "English")],
                                default="de",
                                max_length=2,
                                verbose_name="language",
                            ),
                        ),
                        (
                            "delivery",
                            models.CharField(
                                choices=[("email", "By email"), ("paper", "By post")],
                                default="email",
                                max_length=5,
                                verbose_name="bills and letters",
                            ),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="customers",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="login",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "customer",
                        "verbose_name_plural": "customers",
                    },
                ),
                migrations.CreateModel(
                    name="Consent",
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
                                    ("phone_advertising", "Advertising by phone"),
                                    ("email_advertising", "Advertising by email"),
                                    ("early_start", "Start of supply within the withdrawal period"),
                                    (
                                        "power_of_attorney",
                                        "Power of attorney to cancel the old contract",
                                    ),
                                ],
                                max_length=20,
                                verbose_name="kind",
                            ),
                        ),
                        ("is_given", models.BooleanField(verbose_name="given")),
                        ("wording", models.TextField(verbose_name="wording")),
                        ("declared_at", models.DateTimeField(verbose_name="declared")),
                        (
                            "customer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="consents",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "consent",
                        "verbose_name_plural": "consents",
                        "ordering": ["declared_at", "id"],
                    },
                ),
                migrations.CreateModel(
                    name="BankAccount",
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
                            "street",
                            models.CharField(max_length=70, verbose_name="street and number"),
                        ),
                        ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
                        (
                            "iban",
                            portal.base.fields.IdentifierField(
                                db_index=True, max_length=34, verbose_name="IBAN"
                            ),
                        ),
                        ("bic", models.CharField(blank=True, max_length=11, verbose_name="BIC")),
                        (
                            "bank_name",
                            models.CharField(blank=True, max_length=140, verbose_name="bank"),
                        ),
                        ("holder", models.CharField(max_length=140, verbose_name="account holder")),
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
                            "customer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bank_accounts",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "bank account",
                        "verbose_name_plural": "bank accounts",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="Erasure",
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
                            "requested_date",
                            models.DateField(blank=True, null=True, verbose_name="asked for on"),
                        ),
                        (
                            "locked_date",
                            models.DateField(blank=True, null=True, verbose_name="locked on"),
                        ),
                        (
                            "next_date",
                            models.DateField(
                                blank=True, db_index=True, null=True, verbose_name="next step on"
                            ),
                        ),
                        (
                            "completed_date",
                            models.DateField(blank=True, null=True, verbose_name="completed on"),
                        ),
                        (
                            "customer",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="erasure",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "erasure",
                        "verbose_name_plural": "erasures",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalCustomer",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "street",
                            models.CharField(max_length=70, verbose_name="street and number"),
                        ),
                        ("postcode", models.CharField(max_length=10, verbose_name="postcode")),
                        ("city", models.CharField(max_length=35, verbose_name="town")),
                        (
                            "first_name",
                            models.CharField(blank=True, max_length=60, verbose_name="first name"),
                        ),
                        (
                            "last_name",
                            models.CharField(blank=True, max_length=60, verbose_name="last name"),
                        ),
                        (
                            "birth_date",
                            models.DateField(blank=True, null=True, verbose_name="date of birth"),
                        ),
                        (
                            "number",
                            models.CharField(
                                db_index=True,
                                editable=False,
                                max_length=20,
                                verbose_name="customer number",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("private", "Private customer"),
                                    ("business", "Business"),
                                    ("public", "Public body"),
                                ],
                                default="private",
                                max_length=10,
                                verbose_name="kind",
                            ),
                        ),
                        (
                            "salutation",
                            models.CharField(
                                blank=True,
                                choices=[("ms", "Ms"), ("mr", "Mr")],
                                max_length=2,
                                verbose_name="salutation",
                            ),
                        ),
                        (
                            "company",
                            models.CharField(blank=True, max_length=120, verbose_name="company"),
                        ),
                        (
                            "contact_person",
                            models.CharField(
                                blank=True, max_length=120, verbose_name="contact person"
                            ),
                        ),
                        (
                            "register_court",
                            models.CharField(
                                blank=True, max_length=70, verbose_name="register court"
                            ),
                        ),
                        (
                            "register_number",
                            models.CharField(
                                blank=True, max_length=30, verbose_name="register number"
                            ),
                        ),
                        (
                            "tax_id",
                            models.CharField(
                                blank=True, max_length=20, verbose_name="VAT ID or tax number"
                            ),
                        ),
                        (
                            "leitweg_id",
                            portal.base.fields.IdentifierField(
                                blank=True,
                                help_text="For public bodies. Invoices then come as XRechnung.",
                                max_length=46,
                                verbose_name="Leitweg-ID",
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
                            "email",
                            models.EmailField(
                                blank=True, max_length=254, verbose_name="email address"
                            ),
                        ),
                        (
                            "phone",
                            models.CharField(blank=True, max_length=30, verbose_name="phone"),
                        ),
                        (
                            "language",
                            models.CharField(
                                choices=[("de", "Deutsch"), ("en", "English")],
                                default="de",
                                max_length=2,
                                verbose_name="language",
                            ),
                        ),
                        (
                            "delivery",
                            models.CharField(
                                choices=[("email", "By email"), ("paper", "By post")],
                                default="email",
                                max_length=5,
                                verbose_name="bills and letters",
                            ),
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
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "user",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="login",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical customer",
                        "verbose_name_plural": "historical customers",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPartner",
                    fields=[
                        (
                            "id",
                            models.BigIntegerField(
                                auto_created=True, blank=True, db_index=True, verbose_name="ID"
                            ),
                        ),
                        (
                            "first_name",
                            models.CharField(blank=True, max_length=60, verbose_name="first name"),
                        ),
                        (
                            "last_name",
                            models.CharField(blank=True, max_length=60, verbose_name="last name"),
                        ),
                        (
                            "birth_date",
                            models.DateField(blank=True, null=True, verbose_name="date of birth"),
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
                    ],
                    options={
                        "verbose_name": "historical further contract partner",
                        "verbose_name_plural": "historical further contract partners",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="InboxItem",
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
                            "reference",
                            models.CharField(
                                blank=True, max_length=20, verbose_name="contract or order"
                            ),
                        ),
                        (
                            "read_at",
                            models.DateTimeField(blank=True, null=True, verbose_name="read"),
                        ),
                        (
                            "customer",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="inbox",
                                to="customers.customer",
                                verbose_name="customer",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "document",
                        "verbose_name_plural": "inbox",
                        "ordering": ["-id"],
                    },
                ),
            ]
        )
    ]
