"""Puts the bill together."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal, localcontext

from portal.rules.bill.case import EXACT, Case, parse
from portal.rules.bill.consumption import Consumption
from portal.rules.bill.lines import fee_line, price_lines
from portal.rules.bill.result import Bill, BillLine, VatGroup
from portal.rules.bill.schema import CaseData
from portal.rules.messages import Refusal
from portal.rules.money import ZERO, vat_on


def calculate(case: CaseData) -> Bill:
    """The bill for a case in its JSON form. Raises `Refusal` if there is none."""
    return bill_for(parse(case))


def bill_for(case: Case) -> Bill:
    if case.period.last < case.period.first:
        raise Refusal(
            "The period ends on {last}, before it starts on {first}.",
            first=case.period.first,
            last=case.period.last,
        )
    with localcontext(EXACT):
        consumption = Consumption(case)
        lines: list[BillLine] = []
        included: list[BillLine] = []
        for price, priced in price_lines(case, consumption):
            shown = (line for line in priced if line.rate != 0 or line.net)
            (included if price.included else lines).extend(shown)
        lines += (fee_line(case, fee) for fee in sorted(case.fees, key=lambda fee: fee.date))
        groups = _vat_groups(lines)
        net = sum((group.net for group in groups), ZERO)
        vat = sum((group.vat for group in groups), ZERO)
        estimates = consumption.estimates()
        return Bill(
            period=case.period,
            kwh=consumption.kwh,
            estimated=bool(estimates),
            lines=tuple(lines),
            included=tuple(included),
            vat_groups=groups,
            net=net,
            vat=vat,
            gross=net + vat,
            paid=case.paid,
            balance=net + vat - case.paid,
            usage=consumption.usage(),
            estimates=estimates,
        )


def _vat_groups(lines: Iterable[BillLine]) -> tuple[VatGroup, ...]:
    """The highest rate first, and what is without VAT last."""
    nets: dict[Decimal | None, Decimal] = defaultdict(Decimal)
    for line in lines:
        nets[line.vat_percent] += line.net
    groups = (VatGroup(percent, net, vat_on(net, percent or 0)) for percent, net in nets.items())
    return tuple(sorted(groups, key=lambda group: 1 if group.percent is None else -group.percent))
