"""Works out on which day a cancellation ends a chain of contracts."""

from datetime import date

from portal.contracts import succession
from portal.contracts.models import Contract, Declaration, Notice
from portal.rules import deadlines
from portal.rules.periods import DAY

Kind = Declaration.Kind


def ordinary(
    contract: Contract, *, received_date: date, wished_date: date | None = None
) -> deadlines.End:
    """Return the first end that an ordinary cancellation can have."""

    def end_under(each: Contract) -> deadlines.End:
        agreement = each.agreement_on(received_date)
        return deadlines.next_end(agreement, received_date=received_date, wished_date=wished_date)

    return end_under(
        succession.governing(
            contract, lambda each: end_under(each).end_date, received_date=received_date
        )
    )


def special(declaration: Declaration, contract: Contract, *, is_approved: bool) -> date | None:
    """Return the end on an evident or approved special ground, which no later term delays."""
    received_date = declaration.received_date
    agreement = succession.remaining(contract, received_date)[0].agreement_on(received_date)
    if declaration.kind == Kind.CHANGE and (notices := open_notices(contract, received_date)):
        effective_date = min(notice.effective_date for notice in notices)
        return deadlines.end_on_change(
            agreement, received_date=received_date, effective_date=effective_date
        )
    if is_approved and declaration.kind != Kind.ORDINARY:
        return deadlines.end_for_cause(
            agreement, received_date=received_date, wished_date=declaration.wished_date
        )
    return None


def of_cancellation(declaration: Declaration, contract: Contract, *, is_approved: bool) -> date:
    """Return the sooner of the ordinary end and that on a special ground."""
    end_date = ordinary(
        contract, received_date=declaration.received_date, wished_date=declaration.wished_date
    ).end_date
    return min(end_date, special(declaration, contract, is_approved=is_approved) or end_date)


def open_notices(contract: Contract, day: date) -> list[Notice]:
    """Return the announced changes over which the customer may still leave on this day.

    A change that would come only after its contract has given way to another tariff is none.
    """
    *earlier, last = succession.supplying(contract)
    told = Notice.objects.filter(
        contract__in=[*earlier, last], status__in=Notice.TOLD, effective_date__gte=day
    )
    latest_dates = {each.pk: each.end_date + DAY for each in earlier if each.end_date}
    return [
        notice
        for notice in told
        if notice.effective_date <= latest_dates.get(notice.contract_id, date.max)
    ]
