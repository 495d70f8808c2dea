"""Who a change reaches, from when, and by how much. Nothing is sent from here."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery

from portal.base import progress
from portal.base.text import in_both_languages, say
from portal.contracts import cases, signing
from portal.contracts.models import Change, Contract, Notice, PriceBinding, Supply
from portal.contracts.models.contract import bindings
from portal.journeys.changes import effects
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.rules.money import ZERO
from portal.rules.periods import DAY
from portal.rules.terms import Agreement
from portal.supplier import worklist
from portal.supplier.models import Supplier
from portal.tariffs.catalog import Catalog


class ContractEnds(Refusal):
    """The contract ends before the change can reach it."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    contract: Contract
    effective_date: date
    send_by_date: date
    by_post: bool
    effects: list[effects.Effect]

    @property
    def yearly_before(self) -> Decimal | None:
        return sum((each.before.yearly for each in self.effects), ZERO) if self.effects else None

    @property
    def yearly_after(self) -> Decimal | None:
        return sum((each.after.yearly for each in self.effects), ZERO) if self.effects else None

    def write_into(self, notice: Notice) -> Notice:
        notice.effective_date, notice.send_by_date = self.effective_date, self.send_by_date
        notice.yearly_before, notice.yearly_after = self.yearly_before, self.yearly_after
        notice.by_post = self.by_post
        return notice


def contracts_on(tariff_id: int) -> QuerySet[Contract]:
    """Return the contracts whose latest prices are this tariff's."""
    latest = PriceBinding.objects.filter(contract=OuterRef("pk")).order_by("-valid_from")
    contracts = Contract.objects.annotate(tariff_id=Subquery(latest.values("sheet__tariff")[:1]))
    return contracts.filter(tariff_id=tariff_id)


class Planner:
    def __init__(self, change: Change, *, today: date) -> None:
        self.change, self.kind, self.today = change, deadlines.Change(change.kind), today
        self.catalog, self.state = Catalog(), Supplier.get().state

    def candidates(self) -> QuerySet[Contract]:
        return (
            contracts_on(self.change.tariff_id)
            .exclude(end_date__lt=max(self.today, self.change.wished_date))
            .select_related("customer")
            .prefetch_related(*bindings())
            .order_by("pk")
        )

    def plan(self, contract: Contract) -> Plan | Message:
        """If its letter were written today; or why the change does not reach this contract."""
        try:
            return self.require_plan(contract)
        except Refusal as refusal:
            return refusal.message

    def tally(self) -> Counter[date | str]:
        """How many contracts can change on each day, or cannot and why. It prices nothing."""
        counts: Counter[date | str] = Counter()
        candidates = self.candidates()
        for contract in progress.counted_to(candidates.count(), candidates.iterator(2000)):
            try:
                agreement = contract.agreement_on(self.today, state=self.state)
                counts[self._day(contract, agreement)] += 1
            except Refusal as refusal:
                counts[say(refusal.message)] += 1
        return counts

    def dates(self, contract: Contract) -> tuple[date, date]:
        """Return the first day on which the contract can change, and the last for its letter."""
        agreement = contract.agreement_on(self.today, state=self.state)
        day, by_post = self._day(contract, agreement), self._by_post(contract, agreement)
        send_by_date = deadlines.send_change_by(
            agreement, self.kind, effective_date=day, by_post=by_post
        )
        assert send_by_date is not None  # it needs notice
        return day, send_by_date

    def require_plan(self, contract: Contract) -> Plan:
        """Return the contract's plan, or refuse with the cause."""
        change, agreement = self.change, contract.agreement_on(self.today, state=self.state)
        day, send_by_date = self.dates(contract)
        supplies = Supply.objects.in_full().filter(contract=contract).exclude(last_date__lt=day)
        plan = Plan(
            contract=contract,
            effective_date=day,
            send_by_date=send_by_date,
            by_post=self._by_post(contract, agreement),
            effects=[
                effects.of(change, supply, day, catalog=self.catalog)
                for supply in (supplies if change.is_about_prices else [])
            ],
        )
        if change.is_about_prices and not plan.effects:
            raise Refusal("It supplies no address on {day}.", day=day)
        if change.kind == Change.Kind.PASSED_THROUGH and not _has_waived_rise(plan, self.catalog):
            raise Refusal("Its passed-through parts do not rise.")
        return plan

    def _by_post(self, contract: Contract, agreement: Agreement) -> bool:
        return contract.customer.gets_paper or deadlines.needs_letter(agreement.terms, self.kind)

    def _day(self, contract: Contract, agreement: Agreement) -> date:
        if not deadlines.needs_notice(agreement.terms, self.kind):
            raise Refusal("Its terms pass these parts through without notice.")
        by_post = self._by_post(contract, agreement)
        day = deadlines.earliest_change(
            agreement,
            self.kind,
            sent_date=deadlines.dispatch_date(self.today, by_post=by_post),
            by_post=by_post,
            wished_date=self._not_before(contract),
        )
        if day > (contract.end_date or day):
            cause = Message("It ends on {day}, before it can change.", day=contract.end_date)
            raise ContractEnds(cause)
        return day

    def _not_before(self, contract: Contract) -> date:
        """A change comes after whatever already binds the contract."""
        change = self.change
        version = change.sheet or change.terms
        latest = (
            list(contract.price_bindings.all())[-1]
            if change.is_about_prices
            else list(contract.terms_bindings.all())[-1]
        )
        if version and version == (
            getattr(latest, "sheet", None) or getattr(latest, "terms", None)
        ):
            raise Refusal("It is on this version already.")
        return max(
            change.wished_date, latest.valid_from + DAY, version.valid_from if version else date.min
        )


def _has_waived_rise(plan: Plan, catalog: Catalog) -> bool:
    def has_one(effect: effects.Effect) -> bool:
        with effects.in_language_of(effect.supply):
            charged = cases.prices_on(effect.supply, plan.effective_date, catalog=catalog)
        return charged.totals != effect.after.prices.totals

    return any(map(has_one, plan.effects))


@transaction.atomic
def release(change: Change, *, today: date) -> int:
    """From now on the letters go out by themselves. Returns how many contracts are looked at.

    It takes the place of earlier changes of its kind wherever those are not yet written.
    """
    if not Change.objects.filter(pk=change.pk, released_date=None).update(released_date=today):
        raise Refusal("This change has already been released.")
    change.released_date = today
    if change.sheet:
        change.sheet.freeze_with_prices()
    if change.terms:
        signing.freeze_terms(change.terms)
    if change.is_about_prices:  # the daily review brings back whatever the change leaves undone
        worklist.close(worklist.Kind.CHARGES_UP, change.tariff)
    if change.sheet:
        worklist.close(worklist.Kind.CHARGES_DOWN, change.tariff)
    german, english = in_both_languages(Message("A later change has taken its place."))
    Notice.objects.filter(
        change__tariff=change.tariff, change__kind=change.kind, status=Notice.Status.PLANNED
    ).update(status=Notice.Status.DROPPED, cause_de=german, cause_en=english)
    ids = (
        Planner(change, today=today)
        .candidates()
        .prefetch_related(None)
        .values_list("pk", flat=True)
    )
    notices = (
        Notice(
            change=change,
            contract_id=pk,
            effective_date=change.wished_date,
            send_by_date=today,
            by_post=False,
        )
        for pk in ids
    )
    return len(Notice.objects.bulk_create(notices, batch_size=1000))
