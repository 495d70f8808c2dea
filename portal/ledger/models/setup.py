from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base.models import Audited
from portal.ledger.models.books import Account


class LedgerSettings(Audited):
    """The supplier's limits for changing instalments, and its DATEV settings. There is one row."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    lower_percent = models.PositiveSmallIntegerField(
        _("customers may lower their instalment by (%)"),
        default=10,
        validators=[MaxValueValidator(99)],
        help_text=_("Measured against the instalment that their expected consumption calls for."),
    )
    raise_percent = models.PositiveSmallIntegerField(
        _("customers may raise their instalment by (%)"), default=100
    )
    adviser_number = models.PositiveIntegerField(
        _("DATEV adviser number"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1001), MaxValueValidator(9_999_999)],
    )
    client_number = models.PositiveIntegerField(
        _("DATEV client number"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(99_999)],
    )
    account_digits = models.PositiveSmallIntegerField(
        _("digits of a general ledger account"),
        default=4,
        validators=[MinValueValidator(4), MaxValueValidator(8)],
    )
    first_month = models.PositiveSmallIntegerField(
        _("first month of the financial year"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(12)],
    )

    class Meta:
        verbose_name = verbose_name_plural = _("payment settings")
        constraints = [models.CheckConstraint(name="one_ledger_setup", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @classmethod
    def get(cls) -> "LedgerSettings":
        return cls.objects.first() or cls()


class DatevAccount(Audited):
    """The DATEV account number for one of our accounts at one VAT rate."""

    account = models.CharField(_("account"), max_length=20, choices=Account)
    vat_percent = models.DecimalField(
        _("VAT rate"), max_digits=4, decimal_places=2, null=True, blank=True
    )
    number = models.PositiveIntegerField(
        _("account number"), validators=[MinValueValidator(1), MaxValueValidator(999_999_999)]
    )
    key = models.CharField(
        _("posting key"),
        max_length=4,
        blank=True,
        validators=[RegexValidator("^[0-9]*$")],
        help_text=_("VAT is exported in rows of its own, so an automatic account needs key 40."),
    )

    class Meta:
        verbose_name = _("DATEV account")
        verbose_name_plural = _("DATEV accounts")
        ordering = ["number", "id"]
        constraints = [
            models.UniqueConstraint(name="one_number_a_rate", fields=["account", "vat_percent"]),
            models.UniqueConstraint(
                name="one_number_without_vat",
                fields=["account"],
                condition=models.Q(vat_percent=None),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.number} {self.get_account_display()}"
