"""Write off bad debts. Their VAT is reclaimed until they are paid after all (§17(2) UStG)."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.db import transaction
from django.db.models import QuerySet

from portal.contracts import locking
from portal.ledger import items, journal
from portal.ledger.journal import credit, debit
from portal.ledger.models import Account, Invoice, Item, Posting, Settlement
from portal.ledger.totals import Totals
from portal.rules import money
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import VatRate

ByRate = dict[Decimal | None, Decimal]


@transaction.atomic
def write_off(claim: Item, *, day: date, by_id: int | None = None) -> Item:
    """Write off all that is open of a claim."""
    locking.lock_contract(claim.contract_id)
    claim.refresh_from_db()
    if claim.kind in (Item.Kind.INSTALMENT, Item.Kind.DEPOSIT):
        raise Refusal("An instalment or a security is not revenue, and cannot be written off.")
    if claim.open_amount <= 0:
        raise Refusal("Nothing is owed on “{item}”.", item=str(claim))
    if claim.under_way:
        raise Refusal("A debit for “{item}” is under way.", item=str(claim))
    amount = claim.open_amount
    entry = journal.post(
        [credit(Account.RECEIVABLES, amount), *_losses(claim)],
        contract_id=claim.contract_id,
        day=day,
        text=Message("Write-off {reference}", reference=claim.reference),
        by_id=by_id,
    )
    relief = items.open_item(
        Item.Kind.WRITE_OFF, -amount, entry=entry, due_date=day, reference=claim.reference
    )
    items.set_off([relief], [claim], day=day)
    return relief


def unreversed(contract_id: int) -> QuerySet[Settlement]:
    """Return the settlements of the account's write-offs that have not been taken back."""
    return Settlement.objects.filter(
        credit__contract__account__contracts=contract_id,
        credit__kind=Item.Kind.WRITE_OFF,
        credit__entry__reversal=None,
    )


def reinstate(written_off: Settlement, *, day: date) -> Item:
    """Take back a write-off, and return its claim. The claim and its VAT are owed again."""
    items.undo(written_off, day=day)
    relief = Item.objects.get(uses=written_off)
    assert relief.entry is not None
    entry = journal.reverse(relief.entry, day=day, text=journal.taken_back(relief.entry))
    counterpart = items.open_item(
        Item.Kind.WRITE_OFF, -relief.amount, entry=entry, due_date=day, reference=relief.reference
    )
    items.set_off([relief], [counterpart], day=day)
    return Item.objects.get(pk=written_off.claim_id)


def reinstate_claim(claim: Item, *, day: date) -> None:
    """Take back the claim's write-off, if it has one."""
    for written_off in unreversed(claim.contract_id).filter(claim=claim):
        reinstate(written_off, day=day)


def recover(contract_id: int, *, day: date) -> None:
    """Use free credit to pay debts that were written off, so that it is not refunded."""
    for written_off in unreversed(contract_id):
        if funds := list(items.free_credits(contract_id)):
            claim = reinstate(written_off, day=day)
            items.set_off(funds, [claim], day=day)
            if claim.open_amount and not claim.under_way:
                write_off(claim, day=day)


def _losses(claim: Item) -> Iterator[Posting]:
    for percent, gross in _by_rate(claim, claim.open_amount).items():
        net = money.net_of(gross, percent or 0)
        yield debit(Account.WRITE_OFFS, net, percent)
        yield debit(Account.VAT, gross - net, percent)


def _by_rate(claim: Item, amount: Decimal) -> ByRate:
    """Split part of a claim over its VAT rates in proportion."""
    weights = {percent: gross for percent, gross in _gross_by_rate(claim).items() if gross > 0}
    if not weights:
        return {None: amount}
    parts, rest = {}, sum(weights.values())
    for percent, gross in weights.items():
        parts[percent] = money.cents(Fraction(amount) * Fraction(gross) / Fraction(rest))
        amount, rest = amount - parts[percent], rest - gross
    return parts


def _gross_by_rate(claim: Item) -> ByRate:
    if claim.kind in (Item.Kind.INSTALMENT, Item.Kind.OPENING):
        return {VatRate.percent_on(claim.due_date): claim.amount}
    if claim.kind == Item.Kind.RETURN:  # it stands for what the lost payment had paid
        sums: ByRate = defaultdict(Decimal)
        uses = items.unreversed_settlements().filter(credit__entry__reversal=claim.entry_id)
        for use in uses.exclude(claim=claim):
            for percent, gross in _by_rate(use.claim, use.amount).items():
                sums[percent] += gross
        return sums
    invoice = Invoice.objects.filter(entry=claim.entry_id).first()
    totals = Totals.of(invoice).charged if invoice else []
    # A reversal is a claim where the bill's credit had been paid out. Its totals are negative.
    sign = -1 if claim.kind == Item.Kind.REVERSAL else 1
    return {total.vat_percent: sign * (total.net + total.vat) for total in totals}
