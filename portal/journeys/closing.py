"""Sets and lifts the last day of a contract or of one supply. Callers hold the contract's lock."""

from datetime import date

from portal.billing.models import Bill
from portal.contracts import cases, market, signing
from portal.contracts.models import Contract, MarketMessage, Supply
from portal.ledger import instalments, payments
from portal.rules import deadlines
from portal.rules.messages import Refusal
from portal.rules.periods import DAY
from portal.supplier import worklist
from portal.tariffs.catalog import Catalog


def continuing(contract: Contract) -> Contract:
    """After a change of tariff, people still quote the old number but mean the new contract."""
    successor = contract.successors.filter(withdrawn_date=None).last()
    return continuing(successor) if successor else contract


def end_contract(
    contract: Contract,
    end_date: date,
    *,
    today: date,
    is_move: bool = False,
    hold: bool = False,
    tell_grid: bool = True,
) -> date:
    """An earlier end that is already set stays. Returns the end that now holds."""
    if contract.end_date and contract.end_date <= end_date:
        return contract.end_date
    contract.end_date = end_date
    contract.save()
    for supply in contract.supplies.exclude(last_date__lte=end_date):
        end_supply(supply, end_date, today=today, is_move=is_move, hold=hold, tell_grid=tell_grid)
    return end_date


def end_supply(
    supply: Supply,
    last_date: date,
    *,
    today: date,
    is_move: bool = False,
    hold: bool = False,
    tell_grid: bool = True,
) -> None:
    """The billing run then writes the final bill. Days that are billed stay supplied."""
    supply.last_date = last_date = max(last_date, supply.period_first_date - DAY)
    supply.reopen_period()
    instalments.drop(supply, due_after=last_date, today=today)
    if supply.open_period is None:
        instalments.give_back(supply, today=today)
        payments.promise_refund(supply.contract, by_date=deadlines.refund_by(today))
        worklist.close(worklist.Kind.OPENING_READING, supply)
    if tell_grid:
        market.announce_end(supply, last_date, today=today, is_move=is_move, hold=hold)


def resume_contract(contract: Contract, *, until: date | None, today: date) -> None:
    """Lift the end, back to an earlier one if the contract had one before."""
    lifted_date = contract.end_date
    if lifted_date is None or lifted_date == until:
        return
    contract.end_date = until
    contract.save()
    for supply in contract.supplies.filter(last_date__gte=lifted_date):
        resume_supply(supply, until=until, today=today)


def resume_supply(supply: Supply, *, until: date | None, today: date) -> None:
    if Bill.objects.standing_of(supply).filter(is_final=True).exists():
        raise Refusal("The final bill is already out. The customer needs a new contract.")
    was_voided = supply.open_period is None
    supply.last_date = until
    signing.require_free(supply)
    supply.reopen_period()
    _tell_grid_again(supply, was_voided=was_voided, today=today)
    plan = instalments.present(supply)
    year = cases.coming_year(supply, first=supply.period_first_date, catalog=Catalog())
    instalments.plan(supply, plan.amount if plan else year.instalment, today=today)


def _tell_grid_again(supply: Supply, *, was_voided: bool, today: date) -> None:
    kinds = MarketMessage.Kind
    market.withdraw(supply, kinds.END)
    told = supply.market_messages.filter(kind__in=[kinds.START, kinds.END])
    latest = told.exclude(status=MarketMessage.Status.VOID).last()
    if latest.kind == kinds.END if latest else was_voided:
        first_date = latest.effective_date + DAY if latest else supply.first_date
        market.announce_start(supply, today=today, first_date=first_date)
    if supply.last_date:
        market.announce_end(supply, supply.last_date, today=today, is_move=False, hold=False)
