"""A move takes the contract along or ends it, as its terms and §41b(5) EnWG say."""

from dataclasses import replace
from datetime import date, timedelta

from django.db import transaction

from portal.contracts import cases, market, signing
from portal.contracts.models import Contract, Declaration, Move, Supply
from portal.customers.models import User
from portal.journeys import closing
from portal.journeys.ending import forwarding, move_letters
from portal.ledger import instalments
from portal.metering import points
from portal.metering.models import Meter, SupplyPoint
from portal.rules import deadlines
from portal.rules.messages import Refusal
from portal.rules.periods import DAY
from portal.supplier import worklist
from portal.supplier.models import Postcode
from portal.tariffs.catalog import Catalog

Status = Move.Status
WORK = worklist.Kind.DECLARATION
TIME_TO_CHECK = timedelta(weeks=1)


def outlook(move: Move, *, today: date) -> deadlines.Move:
    """What this move, saved or not, will do to its contract."""
    contract = move.contract
    agreement = contract.agreement_on(move.received_date)
    area = home(contract).point.grid_area_id
    result = deadlines.move(
        agreement,
        received_date=move.received_date,
        move_out_date=move.move_out_date,
        inside_area=move.country == "DE"
        and Postcode.objects.filter(code=move.postcode, grid_area=area).exists(),
    )
    last_date, end_date = deadlines.supply_end(result.last_date, sent_date=today), contract.end_date
    if end_date and end_date <= last_date:
        return deadlines.Move(continues=False, last_date=end_date)
    return replace(result, last_date=last_date)


def first_date_at_new_home(move: Move, *, today: date) -> date:
    return deadlines.supply_start(move.move_in_date or move.move_out_date + DAY, sent_date=today)


def require_possible(move: Move, *, today: date) -> None:
    contract, first_date = move.contract, home(move.contract).first_date
    if contract.moves.filter(status=Status.TO_CHECK).exists():
        raise Refusal("You have already reported a move, and we are seeing to it.")
    if move.move_out_date >= first_date:
        return
    if not contract.follows or first_date > contract.start_date:
        raise Refusal("Supply at your present address begins only on {day}.", day=first_date)
    if first_date > today:
        raise Refusal(
            "You move out before your new tariff starts on {day}. Please withdraw from "
            "contract {number} first, or write to us.",
            day=first_date,
            number=contract.number,
        )


@transaction.atomic
def report(move: Move, *, today: date) -> Move:
    """`move` is unsaved; sending it twice gives the first one.

    A new home that we cannot register by ourselves goes to staff.
    """
    contract = move.contract = signing.locked(closing.continuing(move.contract))
    same = {name: getattr(move, name) for name in ("received_date", "move_out_date", "street")}
    if twin := contract.moves.exclude(status=Status.UNDONE).filter(**same).first():
        return twin
    require_possible(move, today=today)
    result = outlook(move, today=today)
    move.last_date, move.offer_by_date = result.last_date, result.offer_by_date
    move.save()
    if not result.continues:
        _end(move, move.last_date, today=today)
    elif not _try_to_carry_over(move, today=today):
        move_letters.checking(move, today=today)
    forwarding.forward_if_due(move, today=today)
    return move


@transaction.atomic
def name_meter(
    move: Move, *, meter_number: str, meter_kind: str, malo_id: str, today: date
) -> None:
    """The customer adds the new home's meter. What stands in its way is for staff's eyes only."""
    move.contract = signing.locked(move.contract)
    _require_undecided(move)
    move.meter_number, move.meter_kind, move.malo_id = meter_number, meter_kind, malo_id
    move.save()
    _try_to_carry_over(move, today=today)


def report_declared(declaration: Declaration, contract: Contract, *, today: date) -> None:
    move = Move(
        contract=contract,
        declaration=declaration,
        received_date=declaration.received_date,
        move_out_date=declaration.wished_date or declaration.received_date,
        street=declaration.new_street,
        postcode=declaration.new_postcode,
        city=declaration.new_city,
    )
    report(move, today=today)


@transaction.atomic
def carry_over(move: Move, *, today: date, by: User | None = None) -> Supply:
    """Supply the new home on the same terms. The letter is the offer that §41b(5) asks for."""
    contract = move.contract = signing.locked(move.contract)
    _require_undecided(move)
    if move.offer_by_date and move.offer_by_date < today:
        raise Refusal(
            "The time for our offer ran out on {day}, so the contract ends (§41b(5) EnWG).",
            day=move.offer_by_date,
        )
    if not (move.street and move.city):
        raise Refusal("The address of the new home is incomplete.")
    if not move.meter_number:
        raise Refusal("The meter number of the new home is missing.")
    old, catalog = home(contract), Catalog()
    last_date = deadlines.supply_end(move.last_date, sent_date=today)
    described = SupplyPoint(
        street=move.street,
        postcode=move.postcode,
        city=move.city,
        malo_id=move.malo_id,
        grid_area=old.point.grid_area,
    )
    meter = points.find_or_add(described, Meter(number=move.meter_number, kind=move.meter_kind))
    if meter.point_id == old.point_id:
        raise Refusal("The new meter number is that of the old home.")
    for supply in contract.supplies.exclude(last_date__lte=last_date):
        closing.end_supply(supply, last_date, today=today, is_move=True)
    new = Supply(
        contract=contract,
        point=meter.point,
        first_date=first_date_at_new_home(move, today=today),
        last_date=contract.end_date,
        expected_kwh=old.expected_kwh,
        expected_kwh_nt=old.expected_kwh_nt,
        **old.wishes(),
    )
    signing.begin(new)
    signing.note_missing_opening_reading(new)
    market.announce_start(new, today=today, is_move=True)
    amount = cases.coming_year(new, first=new.first_date, catalog=catalog).instalment
    schedule = instalments.plan(new, amount, today=today)
    move.status, move.last_date, move.new_supply = Status.CONTINUED, last_date, new
    move.save()
    worklist.close(WORK, move, by=by)
    move_letters.continued(move, new, schedule, today=today)
    return new


@transaction.atomic
def give_up(move: Move, *, today: date, by: User | None = None) -> None:
    """We cannot supply the new home, or did not offer to in time: the contract ends."""
    move.contract = signing.locked(move.contract)
    _require_undecided(move)
    last_date = outlook(move, today=today).end_without_offer_date or move.last_date
    _end(move, deadlines.supply_end(last_date, sent_date=today), today=today)
    worklist.close(WORK, move, by=by)


def undo_declared(declaration: Declaration, contract: Contract) -> None:
    """All but the contract's end, which the caller lifts."""
    move = contract.moves.filter(declaration=declaration).first()
    if move is None:
        return
    if move.new_supply:
        raise Refusal("The new home is already being supplied. Report a move back instead.")
    forwarding.take_back(move)
    move.status = Status.UNDONE
    move.save()
    worklist.close(WORK, move)


def home(contract: Contract) -> Supply:
    """The supply that moves along. A device's own one stays with the house."""
    running = contract.supplies.filter(last_date=contract.end_date).select_related("point")
    supply = running.order_by("point__arrangement", "pk").first()
    if supply is None:
        raise Refusal("Contract {number} supplies no address any more.", number=contract.number)
    return supply


def _try_to_carry_over(move: Move, *, today: date) -> bool:
    try:
        carry_over(move, today=today)
    except Refusal as refusal:
        worklist.add(WORK, move, cause=refusal.message, due_date=move.received_date + TIME_TO_CHECK)
        return False
    return True


def _require_undecided(move: Move) -> None:
    if not Move.objects.filter(pk=move.pk, status=Status.TO_CHECK).exists():
        raise Refusal("This move has already been decided.")


def _end(move: Move, last_date: date, *, today: date) -> None:
    move.last_date = closing.end_contract(
        move.contract, last_date, today=today, is_move=True, hold=move.declaration_id is not None
    )
    move.status = Status.ENDED
    move.save()
    move_letters.ended(move, today=today)
