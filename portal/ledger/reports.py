"""Reports for accounting: open items on a day, and VAT for a period."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet, Sum

from portal.ledger.models import Account, Item, Posting, Settlement
from portal.rules.money import ZERO
from portal.rules.periods import Period

REVENUE = (Account.ENERGY, Account.FEES, Account.DAMAGES)


@dataclass(frozen=True, kw_only=True)
class VatRow:
    """A period's taxable amounts and VAT at one rate."""

    percent: Decimal | None  # None: not subject to VAT
    invoiced: Decimal
    instalments: Decimal  # received, less those that bills have deducted
    written_off: Decimal  # negative
    vat: Decimal

    @property
    def base(self) -> Decimal:
        return self.invoiced + self.instalments + self.written_off


def balance(account: Account, *, day: date = date.max) -> Decimal:
    """Return an account's balance at the end of a day. A debit balance is positive."""
    postings = Posting.objects.filter(account=account, entry__date__lte=day)
    return postings.aggregate(total=Sum("amount"))["total"] or ZERO


def open_items(day: date) -> list[tuple[Item, Decimal]]:
    """Return the items that were open at the end of a day, each with its open amount then.

    Instalments are left out, since unpaid ones are not in the books.
    """
    # Today's open amounts, with all that has happened since taken back.
    later = Settlement.objects.filter(
        Q(date__gt=day) | Q(claim__entry__date__gt=day) | Q(credit__entry__date__gt=day)
    )
    settled, used = sums_by(later, "claim"), sums_by(later, "credit")
    touched = Q(pk__in=later.values("claim")) | Q(pk__in=later.values("credit"))
    rows = Item.objects.filter(~Q(open_amount=0) | touched, entry__date__lte=day)
    amounts = (
        (item, item.open_amount + settled[item.pk] - used[item.pk])
        for item in rows.select_related("contract__customer").order_by("contract", "due_date", "pk")
    )
    return [(item, amount) for item, amount in amounts if amount]


def vat_summary(period: Period) -> list[VatRow]:
    """Return the period's taxable amounts and VAT, highest rate first."""
    postings = Posting.objects.filter(
        entry__date__range=(period.first, period.last),
        account__in=[*REVENUE, Account.ADVANCES, Account.WRITE_OFFS, Account.VAT],
    )
    sums: dict[Decimal | None, dict[str, Decimal]] = defaultdict(lambda: defaultdict(lambda: ZERO))
    grouped = postings.order_by().values_list("vat_percent", "account").annotate(Sum("amount"))
    for percent, account, total in grouped:
        sums[percent][account] -= total
    return [
        VatRow(
            percent=percent,
            invoiced=sum((on[account] for account in REVENUE), ZERO),
            instalments=on[Account.ADVANCES],
            written_off=on[Account.WRITE_OFFS],
            vat=on[Account.VAT],
        )
        for percent, on in sorted(sums.items(), key=lambda pair: -(pair[0] or 0))
    ]


def sums_by(rows: QuerySet[Any], key: str, field: str = "amount") -> dict[int, Decimal]:
    """Return the sum of `field` for each value of `key`. A missing key gives zero."""
    return defaultdict(Decimal, rows.order_by().values_list(key).annotate(total=Sum(field)))
