from datetime import date
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base.models import Audited, in_force
from portal.contracts.models.order import Order
from portal.customers.models import BankAccount, Customer, Mandate
from portal.rules import deadlines
from portal.rules.messages import Refusal
from portal.rules.terms import Agreement
from portal.supplier.models import Supplier
from portal.tariffs.models import PriceSheet, Tariff, Terms


class ContractAccount(models.Model):
    """The one account of a chain of contracts, each of which follows the last in a new tariff."""

    def __str__(self) -> str:
        return str(self.pk)


class Contract(Audited):
    """A customer's supply contract. Metering and billing belong to its supplies."""

    number = models.CharField(_("contract number"), max_length=20, unique=True, editable=False)
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="contracts", verbose_name=_("customer")
    )
    order = models.OneToOneField(
        Order,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="contract",
        verbose_name=_("order"),
    )
    follows = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="successors",
        verbose_name=_("replaces contract"),
    )
    account = models.ForeignKey(
        ContractAccount, models.PROTECT, editable=False, related_name="contracts"
    )
    concluded_date = models.DateField(_("concluded on"))
    start_date = models.DateField(_("start of supply"))
    first_term_end_date = models.DateField(_("first term until"), null=True, blank=True)
    end_date = models.DateField(_("last day of supply"), null=True, blank=True)
    withdrawn_date = models.DateField(_("withdrawn on"), null=True, blank=True)
    # A change of tariff that was ordered for a home which the customer left before it began.
    lapsed_date = models.DateField(_("lapsed on"), null=True, editable=False)
    is_household = models.BooleanField(
        _("household customer"),
        help_text=_("§3 EnWG: private use, or business use of up to 10,000 kWh a year."),
    )
    mandate = models.ForeignKey(
        Mandate,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="contracts",
        verbose_name=_("mandate"),
    )
    instalment_day = models.PositiveSmallIntegerField(
        _("instalments fall due on day"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(28)],
    )

    class Meta:
        verbose_name = _("contract")
        verbose_name_plural = _("contracts")

    def __str__(self) -> str:
        return f"{self.number} {self.customer.name}"

    def save(self, *args: Any, **options: Any) -> None:
        if self.account_id is None:
            self.account = (
                self.follows.account if self.follows else ContractAccount.objects.create()
            )
        super().save(*args, **options)

    def chain(self) -> "models.QuerySet[Contract]":
        """Return all contracts of this one's account, oldest first."""
        return Contract.objects.filter(account=self.account_id).order_by("pk")

    def current(self, day: date) -> "Contract":
        """Return the contract of the chain that supplies on this day, or else the nearest."""
        rows = self.chain().values_list("pk", "start_date", "end_date")
        chain = [(pk, start, end or date.max) for pk, start, end in rows]
        real = [(pk, start, end) for pk, start, end in chain if start <= end] or chain
        pk = next((pk for pk, _start, end in real if day <= end), real[-1][0])
        if pk == self.pk:
            return self
        return Contract.objects.select_related("customer", "mandate__account").get(pk=pk)

    def prices_on(self, day: date) -> "PriceBinding":
        """Return the prices that bind on this day, or the first ones if supply has not started."""
        binding = in_force(self.price_bindings.all(), max(day, self.start_date))
        if binding is None:
            raise Refusal("Contract {number} has no prices on {day}.", number=self.number, day=day)
        return binding

    def sheet_on(self, day: date) -> PriceSheet:
        return self.prices_on(day).sheet

    def terms_on(self, day: date) -> Terms:
        binding = in_force(self.terms_bindings.all(), max(day, self.start_date))
        if binding is None:
            raise Refusal("Contract {number} has no terms on {day}.", number=self.number, day=day)
        return binding.terms

    def tariff_on(self, day: date) -> Tariff:
        return self.sheet_on(day).tariff

    def agreement_on(self, day: date, *, state: str = "") -> Agreement:
        """Return the terms and dates that the deadline rules need, as of this day.

        Passing the supplier's state saves a query.
        """
        return Agreement(
            terms=self.terms_on(day).as_rules(),
            concluded_date=self.concluded_date,
            start_date=self.start_date,
            first_term_end_date=self.first_term_end_date,
            is_consumer=self.customer.is_consumer,
            is_household=self.is_household,
            state=state or Supplier.get().state,
        )

    def due_date(self, *, today: date, state: str = "") -> date:
        """Return the earliest due date for anything demanded in a letter sent today (§40c EnWG).

        It leaves time to tell an account holder who is not the customer, so a debit is made on it.
        """
        terms, state = self.terms_on(today).as_rules(), state or Supplier.get().state
        by_post, mandate = self.customer.gets_paper, self.usable_mandate
        day = deadlines.due_date(terms, sent_date=today, by_post=by_post, state=state)
        if mandate and not mandate.account.is_held_by(self.customer):
            return max(day, deadlines.holders_debit_date(terms, today=today, state=state))
        return day

    @property
    def usable_mandate(self) -> Mandate | None:
        return self.mandate if self.mandate and self.mandate.is_usable else None

    @property
    def refund_account(self) -> BankAccount | None:
        """Return the account for refunds: the mandate's, or else the customer's latest.

        An account from which the bank has sent money back is not used.
        """
        if self.mandate and not self.mandate.account.closed_date:
            return self.mandate.account
        latest = self.customer.bank_accounts.last()
        return None if latest is None or latest.closed_date else latest


class PriceBindingManager(models.Manager["PriceBinding"]):
    def get_queryset(self) -> "models.QuerySet[PriceBinding]":
        return super().get_queryset().select_related("sheet__tariff")


class TermsBindingManager(models.Manager["TermsBinding"]):
    def get_queryset(self) -> "models.QuerySet[TermsBinding]":
        return super().get_queryset().select_related("terms")


class PriceBinding(Audited):
    """The price sheet that binds a contract from a given day."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="price_bindings")
    valid_from = models.DateField(_("valid from"))
    sheet = models.ForeignKey(
        PriceSheet, models.PROTECT, related_name="bindings", verbose_name=_("price sheet")
    )
    # The passed-through rates that the customer was told: see `portal.tariffs.price_caps`.
    rates_date = models.DateField(editable=False)
    last_rate_id = models.PositiveBigIntegerField(editable=False)

    objects = PriceBindingManager()

    class Meta:
        verbose_name = verbose_name_plural = _("agreed prices")
        ordering = ["valid_from"]
        constraints = [
            models.UniqueConstraint(name="one_sheet_binds", fields=["contract", "valid_from"])
        ]

    def __str__(self) -> str:
        return str(self.sheet)


class TermsBinding(Audited):
    """The terms that bind a contract from a given day."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="terms_bindings")
    valid_from = models.DateField(_("valid from"))
    terms = models.ForeignKey(
        Terms, models.PROTECT, related_name="bindings", verbose_name=_("contract terms")
    )

    objects = TermsBindingManager()

    class Meta:
        verbose_name = verbose_name_plural = _("agreed terms")
        ordering = ["valid_from"]
        constraints = [
            models.UniqueConstraint(
                name="one_set_of_terms_binds", fields=["contract", "valid_from"]
            )
        ]

    def __str__(self) -> str:
        return str(self.terms)


def bindings(path: str = "") -> list["models.Prefetch[Any, Any, Any]"]:
    """Return the lookups that load the prices and terms of the contracts at this path."""
    prices = PriceBinding.objects.select_related("sheet__tariff__weights")
    return [
        models.Prefetch(f"{path}price_bindings", prices),
        models.Prefetch(f"{path}terms_bindings"),
    ]
