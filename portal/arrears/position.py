"""Where a contract stands on a day. Always worked out afresh from the ledger."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from django.db.models import QuerySet

from portal.arrears.models import Case, Hardship, PaymentPlan, Security, Step
from portal.base.prepared import prepared
from portal.contracts import cases, signing
from portal.contracts.models import Contract, Supply
from portal.ledger import account, instalments, payments
from portal.ledger.models import Item
from portal.rules.arrears import threshold
from portal.rules.money import ZERO
from portal.rules.terms import Agreement
from portal.tariffs.catalog import Catalog

Amounts = dict[Item, Decimal]


@dataclass(frozen=True)
class Position:
    """Each figure is read once, so take a new position after a change."""

    contract: Contract
    today: date
    added: Sequence[Item] = ()  # charges of a step that is still being taken

    @classmethod
    def locked(cls, contract: Contract, today: date) -> "Position":
        """For a transaction that is about to act on it."""
        contract = signing.locked(contract)
        payments.settle_due(contract.pk, day=today)
        return cls(contract, today)

    def afresh(self, added: Sequence[Item] = ()) -> "Position":
        return Position(self.contract, self.today, added)

    @cached_property
    def agreement(self) -> Agreement:
        return self.contract.agreement_on(self.today)

    @cached_property
    def case(self) -> Case | None:
        return self.contract.arrears_cases.filter(closed_date=None).first()

    def standing(self, *kinds: Step.Kind) -> Step | None:
        return self.case.standing(*kinds) if self.case else None

    def open_case(self) -> Case:
        return self.contract.arrears_cases.get_or_create(
            closed_date=None, defaults={"opened_date": self.today}
        )[0]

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
        """What the open case has added in fees and interest, and is not overdue yet."""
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
        return self.overdue | self.charges

    @property
    def total(self) -> Decimal:
        return sum(self.demanded.values(), ZERO)

    @property
    def credit(self) -> Decimal:
        return self.status.held_credit

    @property
    def contested(self) -> Decimal:
        return self.status.contested

    @cached_property
    def supplies(self) -> list[Supply]:
        return [each for each in _supplies(self.contract.pk) if self.today in each.days]

    def monthly_of(self, supply: Supply) -> Fraction:
        plan = instalments.present(supply)
        first = max(self.today, supply.first_date)
        return threshold.months_worth(
            self.agreement.terms,
            instalment=plan.amount if plan else ZERO,
            yearly=cases.coming_year(supply, first=first, catalog=Catalog()).bill.gross,
        )

    @cached_property
    def monthly(self) -> Fraction:
        return sum(map(self.monthly_of, self.supplies), Fraction(0))

    @cached_property
    def threshold(self) -> Decimal:
        held = self.security.held if self.security else ZERO
        return threshold.threshold(self.agreement, monthly=self.monthly, security=held)

    @cached_property
    def security(self) -> Security | None:
        return self.contract.securities.filter(ended_date=None).first()

    @cached_property
    def plan(self) -> PaymentPlan | None:
        """The one that is asked for or running."""
        return self.contract.payment_plans.filter(status__in=PaymentPlan.LIVE).first()

    @property
    def has_running_plan(self) -> bool:
        return self.plan is not None and self.plan.status == PaymentPlan.Status.RUNNING

    @cached_property
    def undecided_hardship(self) -> Hardship | None:
        return self.contract.hardships.filter(decided_date=None).first()

    @cached_property
    def protected_until_date(self) -> date | None:
        upheld = self.contract.hardships.filter(protected_until_date__gte=self.today)
        return (
            upheld.order_by("protected_until_date")
            .values_list("protected_until_date", flat=True)
            .last()
        )


@prepared
def _supplies(contract_id: int) -> QuerySet[Supply]:
    return Supply.objects.in_full().filter(contract=contract_id)
