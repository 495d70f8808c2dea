from typing import ClassVar

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base import identifiers
from portal.base.countries import country_choices
from portal.base.fields import IdentifierField
from portal.base.models import Addressed
from portal.base.triggers import WriteOnce
from portal.customers.models.customer import Customer
from portal.documents.models import Document


class BankAccount(Addressed):
    """The address is the holder's. A changed IBAN is a new row."""

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="bank_accounts", verbose_name=_("customer")
    )
    iban = IdentifierField(_("IBAN"), max_length=34, db_index=True, cleaner=identifiers.clean_iban)
    bic = models.CharField(_("BIC"), max_length=11, blank=True)
    bank_name = models.CharField(_("bank"), max_length=140, blank=True)
    holder = models.CharField(_("account holder"), max_length=140)
    country = models.CharField(_("country"), max_length=2, choices=country_choices, default="DE")
    # The bank has sent a refund back, or a debit for want of the account.
    closed_date = models.DateField(_("unreachable since"), null=True, editable=False)

    write_once: ClassVar = WriteOnce(set_once=("closed_date",))

    class Meta:
        verbose_name = _("bank account")
        verbose_name_plural = _("bank accounts")
        ordering = ["id"]

    def __str__(self) -> str:
        return identifiers.masked_iban(self.iban)

    @property
    def is_customers_own(self) -> bool:
        return self.is_held_by(self.customer)

    def is_held_by(self, customer: Customer) -> bool:
        return self.holder.casefold() == customer.name.casefold()


class Mandate(models.Model):
    """A SEPA Core mandate for recurring debits, with the proof of what was agreed."""

    reference = models.CharField(_("mandate reference"), max_length=35, unique=True)
    account = models.ForeignKey(
        BankAccount, models.PROTECT, related_name="mandates", verbose_name=_("bank account")
    )
    wording = models.TextField(_("wording"))
    signed_at = models.DateTimeField(_("given on"))
    signed_by = models.CharField(_("given by"), max_length=400)
    document = models.OneToOneField(
        Document, models.PROTECT, null=True, related_name="+", verbose_name=_("document")
    )
    revoked_date = models.DateField(_("revoked on"), null=True, blank=True)

    blocked_date = models.DateField(_("blocked on"), null=True, blank=True)
    lapsed_date = models.DateField(_("lapsed on"), null=True, blank=True)
    # Its 36 months run from here until our first debit. For one taken over, that is its last use.
    recorded_at = models.DateTimeField(_("unused since"), default=timezone.now, editable=False)

    write_once: ClassVar = WriteOnce(set_once=("revoked_date", "blocked_date", "lapsed_date"))

    class Meta:
        verbose_name = _("mandate")
        verbose_name_plural = _("mandates")

    def __str__(self) -> str:
        return self.reference

    @property
    def is_usable(self) -> bool:
        return not (self.revoked_date or self.blocked_date or self.lapsed_date)
