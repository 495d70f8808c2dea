import django.db.models.deletion
import django.db.models.functions.text
from django.conf import settings
from django.db import migrations, models

import portal.base.indexes


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        ("documents", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="inboxitem",
            name="document",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="inbox_item",
                to="documents.document",
                verbose_name="document",
            ),
        ),
        migrations.AddField(
            model_name="mandate",
            name="account",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="mandates",
                to="customers.bankaccount",
                verbose_name="bank account",
            ),
        ),
        migrations.AddField(
            model_name="mandate",
            name="document",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="documents.document",
                verbose_name="document",
            ),
        ),
        migrations.AddField(
            model_name="partner",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="partners",
                to="customers.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="portalcode",
            name="customer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="portal_codes",
                to="customers.customer",
                verbose_name="customer",
            ),
        ),
        migrations.AddField(
            model_name="portalcode",
            name="letter",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="documents.document",
            ),
        ),
        migrations.AddField(
            model_name="wrongcode",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="wrong_codes",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("email"), name="one_login_an_address"
            ),
        ),
        migrations.AddIndex(
            model_name="customer",
            index=portal.base.indexes.SubstringIndex(
                fields=["last_name", "first_name", "company", "email", "street"],
                name="customer_search",
            ),
        ),
        migrations.AddConstraint(
            model_name="customer",
            constraint=models.CheckConstraint(
                condition=models.Q(("company", ""), ("last_name", ""), _negated=True),
                name="customer_has_a_name",
                violation_error_message="Enter a last name or a company.",
            ),
        ),
        migrations.AddConstraint(
            model_name="customer",
            constraint=models.CheckConstraint(
                condition=models.Q(("delivery", "email"), ("email", ""), _negated=True),
                name="email_delivery_has_an_address",
                violation_error_message="Delivery by email needs an email address.",
            ),
        ),
        migrations.AddIndex(
            model_name="partner",
            index=portal.base.indexes.SubstringIndex(fields=["last_name"], name="partner_search"),
        ),
    ]
