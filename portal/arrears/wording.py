"""The wording of the dunning letters. §41f(4) and (6) EnWG set the content of some."""

from collections.abc import Iterable
from datetime import date

from portal.arrears.letters import Demand, Facts, Section
from portal.arrears.models import HelpOffice, Step
from portal.arrears.position import Position
from portal.ledger import fees
from portal.metering.models import SupplyPoint
from portal.rules.arrears import disconnection
from portal.rules.arrears.disconnection import DISCONNECTION_THREAT
from portal.rules.deadlines.counting import usual_days
from portal.rules.messages import Message, Refusal, in_euros
from portal.supplier.models import Supplier
from portal.tariffs.models import Fee

ALREADY_PAID = Message("If you have paid in the last few days, please ignore this letter.")
OFFER_OF_A_PLAN = Message(
    "If you cannot pay it all at once, ask us for a payment plan, online or by phone. It costs "
    "nothing and bears no interest."
)
LUMP_SUM = Message(
    "The costs are the lump sum of 40 euros that §288(5) BGB sets for each late payment."
)


def reminder(*, level: int, pay_by_date: date, interest: Facts, has_lump_sum: bool) -> Demand:
    first = Message("We have not yet received the payments listed below.")
    again = Message("We have reminded you of unpaid amounts, and some have still not arrived.")
    return Demand(
        subject=Message("Reminder: your payment is overdue")
        if level == 1
        else Message("Reminder no. {level}: your payment is overdue", level=level),
        paragraphs=[
            first if level == 1 else again,
            *([LUMP_SUM] if has_lump_sum else []),
            OFFER_OF_A_PLAN,
            ALREADY_PAID,
        ],
        pay_by_date=pay_by_date,
        interest=interest,
    )


def threat(position: Position) -> Demand:
    agreement = position.agreement
    spans = [agreement.terms.disconnection_threat]
    if agreement.is_household:
        spans.append(DISCONNECTION_THREAT)
    paragraphs = [
        Message(
            "Unless you pay, we will have the electricity at {address} cut off. You have {span} "
            "from receiving this letter.",
            address=addresses(position),
            span=max(spans, key=usual_days),
        )
    ]
    if disconnection.needs_announcement(agreement):
        paragraphs.append(Message("We would tell you the day in a letter of its own."))
    return Demand(
        subject=Message("We may have to cut off your electricity"),
        paragraphs=paragraphs,
        highlights=[(Message("Reason"), reason(position))],
        future_costs=costs(position),
        sections=[_hardship(), _ways_out(is_household=agreement.is_household)],
        points=[supply.point for supply in position.supplies],
    )


def announcement(position: Position, *, start_date: date) -> Demand:
    """Return the letter, for those addresses of the threat that are still supplied on that day."""
    threatened = position.step_in_force(Step.Kind.THREAT)
    supplies = threatened.supplies_on(start_date) if threatened else position.supplies
    points = [supply.point for supply in supplies]
    if not points:
        raise Refusal(
            "On {day} we no longer supply this customer at the address that the threat named.",
            day=start_date,
        )
    paragraph = Message(
        "On {day} we will order the grid operator to cut off the electricity at {address}. They "
        "may do so from that day on, and normally by {last}. You can still prevent it: pay now, "
        "or agree a payment plan with us.",
        day=start_date,
        address=addresses_of(points),
        last=disconnection.carried_out_by(position.agreement, order_date=start_date),
    )
    return Demand(
        subject=Message("Your electricity will be cut off from {day}", day=start_date),
        paragraphs=[paragraph],
        highlights=[(Message("Reason"), reason(position))],
        future_costs=costs(position),
        sections=[_hardship(), _ways_out(is_household=position.agreement.is_household)],
        points=points,
    )


def termination_threat(position: Position) -> Demand:
    paragraph = Message(
        "Unless you pay, we will terminate your contract without notice. You have {span} from "
        "receiving this letter.",
        span=position.agreement.terms.termination_threat,
    )
    return Demand(
        subject=Message("We may have to terminate your contract"),
        paragraphs=[paragraph, OFFER_OF_A_PLAN],
        highlights=[(Message("Reason"), reason(position))],
    )


def after_theft() -> list[Message]:
    """Return the closing paragraphs of the letter about a disconnection for theft."""
    supplier = Supplier.get()
    return [
        Message(
            "If you think that we are mistaken, please object at once: by phone on {phone}, by "
            "email to {email}, or by post to {name}, {address}.",
            phone=supplier.phone,
            email=supplier.email,
            name=supplier.name,
            address=supplier.address,
        ),
        Message(
            "We will have your supply restored without delay once all electricity is metered "
            "properly again and the costs of disconnection and reconnection are paid. Please call "
            "us to arrange this."
        ),
    ]


def reason(position: Position) -> Message:
    return Message("{amount} € is overdue despite a reminder.", amount=position.arrears)


def costs(position: Position) -> list[tuple[Message, Message]]:
    """Return the expected costs of disconnection and reconnection. Refuse if one is unknown."""

    def price(kind: Fee.Kind) -> Message:
        amount = fees.expected(position.contract, kind, today=position.today)
        if amount is None:
            raise Refusal(
                "“{fee}” is charged at cost. Enter its usual cost, which the letter must name.",
                fee=kind.label,
            )
        return in_euros(amount)

    return [
        (Message("Expected cost of disconnection"), price(Fee.Kind.DISCONNECTION)),
        (Message("Expected cost of reconnection"), price(Fee.Kind.RECONNECTION)),
    ]


def addresses(position: Position) -> str:
    return addresses_of(supply.point for supply in position.supplies)


def addresses_of(points: Iterable[SupplyPoint]) -> str:
    return "; ".join(dict.fromkeys(point.address for point in points))


def _hardship() -> Section:
    supplier = Supplier.get()
    points = [
        Message(
            "We do not cut off supply if that would be out of proportion, above all if it would "
            "endanger the life or health of someone in your home, for instance through illness "
            "or age. Nor do we if you show that you will be able to pay."
        ),
        Message(
            "Please tell us such reasons in text form: in the customer portal, by email to "
            "{email}, or by post to {name}, {address}.",
            email=supplier.email,
            name=supplier.name,
            address=supplier.address,
        ),
    ]
    return Section(Message("Would it hit you especially hard?"), points)


def _ways_out(*, is_household: bool) -> Section:
    points = [
        OFFER_OF_A_PLAN,
        Message("Ask us about paying in advance, or about a prepayment meter."),
    ]
    if is_household:
        points += [
            Message(
                "The job centre or your town’s welfare office can take over energy debts, often "
                "as a loan (§22(8) SGB II, §36 SGB XII). Apply there, and take this letter along."
            ),
            Message(
                "Recognised debt counsellors and the consumer advice centre help you, as do "
                "local charities."
            ),
            Message(
                "Energy advice helps you to use less: www.verbraucherzentrale-energieberatung.de, "
                "and www.stromspar-check.de if your income is low."
            ),
            *(
                Message("{name}: {contact}", name=office.name, contact=office.contact)
                for office in HelpOffice.objects.all()
            ),
        ]
    return Section(Message("Ways to avoid it, at no extra cost"), points)
