from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.customers.models.customer import Customer
from portal.customers.models.user import User
from portal.documents.models import Document


class PortalCode(models.Model):
    """Sent by letter, to link a customer to a login: see `portal.customers.codes`."""

    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="portal_codes", verbose_name=_("customer")
    )
    digest = models.CharField(max_length=64, unique=True, editable=False)
    letter = models.OneToOneField(Document, models.PROTECT, related_name="+")
    issue_date = models.DateField(_("date"))
    last_date = models.DateField(_("valid until"))
    used_at = models.DateTimeField(_("used"), null=True, blank=True)

    class Meta:
        verbose_name = _("access code")
        verbose_name_plural = _("access codes")
        ordering = ["id"]

    def __str__(self) -> str:
        return text.day(self.issue_date)


class WrongCode(models.Model):
    """Counted in the database, so that every process knows of it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="wrong_codes")
    tried_at = models.DateTimeField()

    def __str__(self) -> str:
        return text.instant(self.tried_at)


class Erasure(models.Model):
    """How far a customer's erasure has come: see `portal.privacy.erasure`."""

    customer = models.OneToOneField(
        Customer, models.PROTECT, related_name="erasure", verbose_name=_("customer")
    )
    requested_date = models.DateField(_("asked for on"), null=True, blank=True)
    locked_date = models.DateField(_("locked on"), null=True, blank=True)
    next_date = models.DateField(_("next step on"), null=True, blank=True, db_index=True)
    completed_date = models.DateField(_("completed on"), null=True, blank=True)

    class Meta:
        verbose_name = _("erasure")
        verbose_name_plural = _("erasures")

    def __str__(self) -> str:
        return self.customer.number
