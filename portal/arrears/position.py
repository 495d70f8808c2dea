"""Work out an account's dunning position on a day, always afresh from the ledger."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from dateutil.relativedelta import relativedelta
from django.db.models import F, Model, QuerySet

from portal.arrears import debts, named_sums
from portal.arrears.models import Case, Hardship, PaymentPlan, Prepayment, Security, Step
from portal.contracts import cases, locking
from portal.contracts.models import Contract, Supply
from portal.ledger import account, instalments, payments
from portal.ledger.models import Item, Settlement
from portal.rules.arrears import threshold
from portal.rules.messages import Message
from portal.rules.money import ZERO
from portal.rules.terms import Agreement
from portal.tariffs.catalog import Catalog

Amounts = dict[Item, Decimal]
M = TypeVar("M", bound=Model)

DEMANDS = (Step.Kind.REMINDER, *Step.THREATS, Step.Kind.ORDER, Step.Kind.SECURITY_WARNING)


@dataclass(frozen=True)
class Position:
    """An account's arrears, case, plans and safeguards on one day.

    Figures are cached, so take a new position after a change.
    """

    contract: Contract  # any of the chain; it becomes the one that supplies today
    today: date
    added: Sequence[Item] = ()  # charges of a step that is still being taken

    def __post_init__(self) -> None:
        object.__setattr__(self, "contract", self.contract.current(self.today))

    @classmethod
    def locked(cls, contract: Contract, today: date) -> "Position":
        """Lock the account, apply its payments and credits, and return its position.

        Use it in a transaction that is about to take a step.
        """
        contract = locking.locked_contract(contract)
        named_sums.allocate(contract, today=today)
        payments.settle_due(contract.pk, day=today)
        return cls(contract, today)

    def afresh(self, added: Sequence[Item] = ()) -> "Position":
        """Return a new position with nothing cached, and with `added` as its new charges."""
        return Position(self.contract, self.today, added)

    def rows(self, model: type[M]) -> QuerySet[M]:
        """Return the cases, plans or the like of all contracts of the chain."""
        return of_chain(model, self.contract)

    @cached_property
    def agreement(self) -> Agreement:
        return self.contract.agreement_on(self.today)

    @cached_property
    def case(self) -> Case | None:
        return self.rows(Case).filter(closed_date=None).first()

    def step_in_force(self, *kinds: Step.Kind) -> Step | None:
        return self.case.step_in_force(*kinds) if self.case else None

    def open_case(self) -> Case:
        """Return the open case, and create it if there is none."""
        defaults = {"contract": self.contract, "opened_date": self.today}
        return self.rows(Case).get_or_create(closed_date=None, defaults=defaults)[0]

    @property
    def is_cut_off(self) -> bool:
        """Return whether a place that we supply today is blocked, and not one that was left."""
        step = self.step_in_force(Step.Kind.DISCONNECTION)
        return step is not None and step.supplies_on(self.today).exists()

    def debt_of(self, step: Step) -> debts.Debt:
        return debts.named_by(step, today=self.today)

    @cached_property
    def named_claims(self) -> list[Item]:
        """Return the claims of the open case's demands that still hold."""
        if self.case is None:
            return []
        steps = self.case.steps.filter(kind__in=DEMANDS, lapsed_date=None)
        return list(Item.objects.filter(arrears_steps__in=steps).distinct())

    @cached_property
    def debt(self) -> debts.Debt:
        return debts.of_claims(self.named_claims, today=self.today)

    @cached_property
    def debited(self) -> set[Item]:
        """Return the claims whose debit is announced or under way."""
        return {row.item for row in self.status.claims if row.by_debit}

    @cached_property
    def pending(self) -> Amounts:
        """Return the case's debt that is not overdue today: in a debit, or in a new bill."""
        waiting = {
            claim: amount - self.late.get(claim, ZERO)
            for claim, amount in self.debt.unpaid.items()
            if claim in self.debited or claim.kind in debts.BILLS
        }
        return {claim: amount for claim, amount in waiting.items() if amount > 0}

    @cached_property
    def late(self) -> Amounts:
        """Return what is overdue before credit and contested sums are taken off."""
        return {
            item: amount for item, amount in self.to_transfer.items() if self.status.is_late(item)
        }

    @cached_property
    def status(self) -> account.Status:
        return account.status(self.contract, today=self.today, state=self.agreement.state)

    @property
    def to_transfer(self) -> Amounts:
        return self.status.to_transfer

    @property
    def overdue(self) -> Amounts:
        return self.status.overdue

    @property
    def arrears(self) -> Decimal:
        return self.status.arrears

    @cached_property
    def charges(self) -> Amounts:
        """Return the open case's fees and interest that are not overdue yet."""
        ours = {
            *self.added,
            *(Item.objects.filter(arrears_steps__case=self.case) if self.case else ()),
        }
        return {
            item: amount
            for item, amount in self.to_transfer.items()
            if item in ours and not self.status.is_late(item) and not item.deferred_until_date
        }

    @property
    def demanded(self) -> Amounts:
        """Return what a letter asks for: all that is overdue, and the case's new charges."""
        return self.overdue | self.charges

    @property
    def demanded_rows(self) -> list[tuple[Message, date, Decimal]]:
        """Return the name, due date and amount of each sum demanded. A correction is one sum."""
        sums: dict[object, list[Item]] = defaultdict(list)
        demanded = self.demanded
        for claim in demanded:
            sums[claim.billed_with_id or claim].append(claim)
        return [
            (
                claims[0].short_label,
                max(claim.due_date for claim in claims),
                sum((demanded[claim] for claim in claims), ZERO),
            )
            for claims in sums.values()
        ]

    @property
    def total(self) -> Decimal:
        return sum(self.demanded.values(), ZERO)

    @property
    def total_with_pending(self) -> Decimal:
        return self.total + sum(self.pending.values(), ZERO)

    @property
    def credit(self) -> Decimal:
        return self.status.held_credit

    @property
    def contested(self) -> Decimal:
        return self.status.contested

    @cached_property
    def supplies(self) -> list[Supply]:
        return list(self.contract.supplies.on(self.today).select_related("point"))

    def monthly_of(self, supply: Supply) -> Fraction:
        """Return what falls on each of the coming months."""
        return self._months_worth(supply, _planned_instalment(supply))

    @cached_property
    def monthly(self) -> Fraction:
        return sum(map(self.monthly_of, self.supplies), Fraction(0))

    @cached_property
    def threshold(self) -> Decimal:
        """Return the least arrears that allow a disconnection."""
        held = sum((security.held for security in self.securities), ZERO)
        return threshold.threshold(self.agreement, monthly=self.this_month, security=held)

    @cached_property
    def this_month(self) -> Fraction:
        """Return what falls on this calendar month (§41f(3) EnWG), also in the month of a move."""
        today, months = self.today, self.agreement.terms.instalment_interval_months
        running = sum(
            self._months_worth(each, _instalment_on(today, each) or _planned_instalment(each))
            for each in self.supplies
        )
        ended = self.rows(Supply).filter(last_date__gte=today.replace(day=1), last_date__lt=today)
        before = sum((_instalment_on(today, supply) for supply in ended), ZERO)
        return max(Fraction(running), Fraction(before) / months)

    @cached_property
    def securities(self) -> list[Security]:
        """Return the securities not yet returned. Older data may hold one for each contract."""
        return list(self.rows(Security).filter(ended_date=None).order_by("pk"))

    @cached_property
    def security(self) -> Security | None:
        """Return the security to use first."""
        return max(self.securities, key=lambda each: each.held > 0, default=None)

    @cached_property
    def prepayment(self) -> Prepayment | None:
        return self.rows(Prepayment).filter(ended_date=None).last()

    @cached_property
    def plans(self) -> list[PaymentPlan]:
        """Return the plans asked for or running. Older data may hold one for each contract."""
        return list(self.rows(PaymentPlan).filter(status__in=PaymentPlan.LIVE))

    @property
    def plan(self) -> PaymentPlan | None:
        """Return the running plan, or else the one that is asked for."""
        return max(self.plans, key=lambda p: p.status == PaymentPlan.Status.RUNNING, default=None)

    @property
    def has_running_plan(self) -> bool:
        return self.plan is not None and self.plan.status == PaymentPlan.Status.RUNNING

    @cached_property
    def undecided_hardship(self) -> Hardship | None:
        return self.rows(Hardship).filter(decided_date=None).first()

    @cached_property
    def protected_until_date(self) -> date | None:
        """Return the last day of a recognised hardship that still applies."""
        upheld = self.rows(Hardship).filter(protected_until_date__gte=self.today)
        return (
            upheld.order_by("protected_until_date")
            .values_list("protected_until_date", flat=True)
            .last()
        )

    def _months_worth(self, supply: Supply, instalment: Decimal) -> Fraction:
        first, terms = max(self.today, supply.first_date), self.agreement.terms
        supply = Supply.objects.in_full().get(pk=supply.pk)
        year = cases.coming_year(supply, first=first, catalog=Catalog())
        return threshold.months_worth(terms, instalment=instalment, yearly=year.bill.gross)


def of_chain(model: type[M], contract: Contract) -> QuerySet[M]:
    """Return a model's rows for this contract and those before and after it in its chain."""
    return model._default_manager.filter(contract__account=contract.account_id)


def _planned_instalment(supply: Supply) -> Decimal:
    plan = instalments.present(supply)
    return plan.amount if plan else ZERO


def _instalment_on(day: date, supply: Supply) -> Decimal:
    """Return the instalment that covers this day's month, paid or not, or zero if none does."""
    months = supply.contract.terms_on(day).instalment_interval_months
    after = day + relativedelta(months=1, day=1)
    dropped = Settlement.objects.filter(
        claim__plan__supply=supply, credit=None, date__lte=F("claim__due_date")
    )
    asked = Item.objects.filter(
        plan__supply=supply, due_date__gte=after - relativedelta(months=months), due_date__lt=after
    ).exclude(pk__in=dropped.values("claim"))
    return max((item.amount for item in asked), default=ZERO)
