from decimal import Decimal
from typing import ClassVar

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.fields import MoneyField, SnapshotField
from portal.base.triggers import WriteOnce
from portal.contracts.models import Contract, Supply
from portal.customers.models import User
from portal.documents.models import Document


class Account(models.TextChoices):
    RECEIVABLES = "receivables", _("Receivables")
    BANK = "bank", _("Bank")
    ADVANCES = "advances", _("Instalments received")
    VAT = "vat", _("VAT")
    ENERGY = "energy", _("Revenue from electricity")
    FEES = "fees", _("Revenue from fees")
    DAMAGES = "damages", _("Default charges and penalties")
    INTEREST = "interest", _("Interest")
    BANK_CHARGES = "bank_charges", _("Bank charges")
    DEPOSITS = "deposits", _("Securities held")
    WRITE_OFFS = "write_offs", _("Bad debts")
    OPENING = "opening", _("Opening balances")


class Entry(models.Model):
    """One balanced set of postings. A mistake is reversed by another entry."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="entries", verbose_name=_("contract")
    )
    date = models.DateField(_("date"), db_index=True)
    text = models.CharField(_("text"), max_length=200)
    reverses = models.OneToOneField(
        "self", models.PROTECT, null=True, related_name="reversal", verbose_name=_("reverses")
    )
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    created_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", verbose_name=_("by")
    )

    write_once: ClassVar = WriteOnce()

    class Meta:
        verbose_name = _("journal entry")
        verbose_name_plural = _("journal")

    def __str__(self) -> str:
        return self.text


class Posting(models.Model):
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="postings")
    account = models.CharField(_("account"), max_length=20, choices=Account)
    amount = MoneyField(_("debit (+) or credit (−)"))
    vat_percent = models.DecimalField(_("VAT rate"), max_digits=4, decimal_places=2, null=True)

    write_once: ClassVar = WriteOnce()

    class Meta:
        verbose_name = _("posting")
        verbose_name_plural = _("postings")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_account_display()} {text.euros(self.amount)}"


class Invoice(models.Model):
    """A numbered invoice of any kind. Amounts are negative on a reversal."""

    class Kind(models.TextChoices):
        ENERGY = "energy", _("Electricity bill")
        FEE = "fee", _("Fee invoice")
        REVERSAL = "reversal", _("Reversal")

    year = models.PositiveSmallIntegerField()
    serial = models.PositiveIntegerField()
    number = models.CharField(_("bill number"), max_length=20, unique=True)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="invoices", verbose_name=_("contract")
    )
    issue_date = models.DateField(_("date"))
    due_date = models.DateField(_("due"))
    net = MoneyField(_("net"))
    vat = MoneyField(_("VAT"))
    prepaid = MoneyField(_("instalments deducted"))
    # Per VAT rate, what was charged and what was prepaid: see `portal.ledger.invoicing`.
    totals = SnapshotField()
    entry = models.OneToOneField(
        Entry, models.PROTECT, related_name="invoice", verbose_name=_("journal entry")
    )
    document = models.OneToOneField(
        Document, models.PROTECT, null=True, related_name="invoice", verbose_name=_("document")
    )
    reverses = models.OneToOneField(
        "self", models.PROTECT, null=True, related_name="reversal", verbose_name=_("reverses")
    )

    write_once: ClassVar = WriteOnce(set_once=("document_id",))

    class Meta:
        verbose_name = _("invoice")
        verbose_name_plural = _("invoices")
        constraints = [models.UniqueConstraint(name="one_serial", fields=["year", "serial"])]

    def __str__(self) -> str:
        return self.number

    @property
    def gross(self) -> Decimal:
        return self.net + self.vat

    @property
    def balance(self) -> Decimal:
        return self.gross - self.prepaid


class InstalmentPlan(models.Model):
    """The latest plan of a supply holds. Its instalments are open items."""

    supply = models.ForeignKey(
        Supply, models.PROTECT, related_name="plans", verbose_name=_("supply")
    )
    period_first_date = models.DateField(_("for the period from"))
    amount = MoneyField(_("instalment"))
    issue_date = models.DateField(_("told on"))

    write_once: ClassVar = WriteOnce()

    class Meta:
        verbose_name = _("instalment plan")
        verbose_name_plural = _("instalment plans")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{text.euros(self.amount)} ({text.day(self.issue_date)})"


class Item(models.Model):
    """A claim on the customer (positive) or a credit of theirs (negative).

    An instalment is only a demand: it has no entry, and reaches the books when it is paid.
    """

    class Kind(models.TextChoices):
        INSTALMENT = "instalment", _("Instalment")
        BILL = "bill", _("Bill")
        FEE = "fee", _("Fee")
        REVERSAL = "reversal", _("Reversal")
        PAYMENT = "payment", _("Payment")
        REFUND = "refund", _("Refund")
        INTEREST = "interest", _("Interest")
        COSTS = "costs", _("Costs")
        PENALTY = "penalty", _("Contractual penalty")
        DEPOSIT = "deposit", _("Security")
        RETURN = "return", _("Returned payment")
        WRITE_OFF = "write_off", _("Write-off")
        OPENING = "opening", _("Balance brought forward")

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="items", verbose_name=_("contract")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    reference = models.CharField(_("reference"), max_length=140, blank=True)
    due_date = models.DateField(_("due"))
    amount = MoneyField(_("amount"))
    # What its settlements leave of the amount. Kept for speed; `verify` checks it.
    open_amount = MoneyField(_("open"))
    entry = models.OneToOneField(Entry, models.PROTECT, null=True, related_name="item")
    plan = models.ForeignKey(InstalmentPlan, models.PROTECT, null=True, related_name="items")
    deducted_by = models.ForeignKey(
        Invoice,
        models.PROTECT,
        null=True,
        related_name="instalments",
        verbose_name=_("deducted by"),
    )

    # Neither a disputed nor a deferred claim is collected or counts as arrears.
    is_disputed = models.BooleanField(_("disputed"), default=False)
    deferred_until_date = models.DateField(_("deferred until"), null=True, blank=True)

    write_once: ClassVar = WriteOnce(
        may_change=("open_amount", "deducted_by_id", "is_disputed", "deferred_until_date")
    )

    class Meta:
        verbose_name = _("open item")
        verbose_name_plural = _("open items")
        ordering = ["due_date", "id"]
        indexes = [
            models.Index(name="open_items", fields=["due_date"], condition=~models.Q(open_amount=0))
        ]
        constraints = [
            models.CheckConstraint(
                name="never_settled_beyond_its_amount",
                condition=models.Q(open_amount__gte=0, open_amount__lte=models.F("amount"))
                | models.Q(open_amount__lte=0, open_amount__gte=models.F("amount")),
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.reference or text.day(self.due_date)}"


class Settlement(models.Model):
    """Sets a credit against a claim, or cancels an instalment if it has no credit."""

    claim = models.ForeignKey(Item, models.PROTECT, related_name="settlements")
    credit = models.ForeignKey(Item, models.PROTECT, null=True, related_name="uses")
    amount = MoneyField(_("amount"))  # negative where it undoes another
    date = models.DateField(_("date"))
    # Books a paid instalment as an advance, with the VAT that arises on its receipt.
    entry = models.OneToOneField(Entry, models.PROTECT, null=True, related_name="settlement")
    undoes = models.OneToOneField("self", models.PROTECT, null=True, related_name="undone_by")

    write_once: ClassVar = WriteOnce()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{text.euros(self.amount)} ({text.day(self.date)})"
