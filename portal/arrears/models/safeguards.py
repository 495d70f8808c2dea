from datetime import date
from decimal import Decimal
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.fields import MoneyField
from portal.base.models import Audited
from portal.base.triggers import WriteOnce
from portal.contracts.models import Contract
from portal.ledger.models import Item
from portal.rules.arrears.interest import Change
from portal.rules.arrears.safeguards import Ground
from portal.rules.money import ZERO

GROUNDS = {
    Ground.ARREARS.value: _("Payments are overdue."),
    Ground.DEFAULTS.value: _("Payments were late more than once within twelve months."),
    Ground.DISCONNECTION.value: _("Supply has had to be disconnected."),
    Ground.DOUBT.value: _("There is reason to doubt that payments will be made in time."),
}


class Safeguard(Audited):
    """The fields that a prepayment and a security share."""

    ground = models.CharField(_("reason"), max_length=20, choices=GROUNDS)
    explanation = models.TextField(_("explanation"), blank=True)
    amount = MoneyField(_("amount"))
    demanded_date = models.DateField(_("demanded on"))
    ended_date = models.DateField(_("ended on"), null=True)

    class Meta:
        abstract = True


class Prepayment(Safeguard):
    """A demand to pay this sum in advance at the start of each billing period."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="prepayments", verbose_name=_("contract")
    )
    claims = models.ManyToManyField(Item, related_name="+")

    class Meta:
        verbose_name = _("prepayment")
        verbose_name_plural = _("prepayments")
        constraints = [
            models.UniqueConstraint(
                name="one_prepayment", fields=["contract"], condition=models.Q(ended_date=None)
            )
        ]

    def __str__(self) -> str:
        return str(self.contract)


class Security(Safeguard):
    """A security that we have demanded: cash, or a bank's guarantee.

    Cash has a claim in the ledger. A guarantee has none, and is recorded on arrival.
    """

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="securities", verbose_name=_("contract")
    )
    due_date = models.DateField(_("due"))
    claim = models.OneToOneField(Item, models.PROTECT, null=True, editable=False, related_name="+")
    guarantor = models.CharField(_("guaranteeing bank"), max_length=120, blank=True)

    class Meta:
        verbose_name = _("security")
        verbose_name_plural = _("securities")
        constraints = [
            models.UniqueConstraint(
                name="one_security", fields=["contract"], condition=models.Q(ended_date=None)
            )
        ]

    def __str__(self) -> str:
        return str(self.contract)

    @property
    def movements(self) -> list[Change]:
        """Return each sum given (positive) or drawn (negative), with its date."""
        given: list[tuple[date, Decimal]] = []
        if self.claim:
            given = list(self.claim.settlements.values_list("date", "amount"))
        elif self.guarantor:
            given = [(self.demanded_date, self.amount)]
        return given + [(drawing.date, -drawing.amount) for drawing in self.drawings.all()]

    @property
    def held(self) -> Decimal:
        return ZERO if self.ended_date else sum((change for _day, change in self.movements), ZERO)


class Drawing(models.Model):
    """A sum taken from a security to pay arrears."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="drawings")
    date = models.DateField(_("date"))
    amount = MoneyField(_("amount"))

    write_once: ClassVar = WriteOnce()

    def __str__(self) -> str:
        return f"{text.euros(self.amount)} ({text.day(self.date)})"
