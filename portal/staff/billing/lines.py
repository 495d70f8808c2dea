"""Bills as tables."""

from collections.abc import Iterable
from decimal import Decimal

from django.utils.translation import gettext as _

from portal.base import text
from portal.billing.models import Bill
from portal.rules import bill as calculator
from portal.staff.frame.blocks import Table
from portal.staff.frame.cells import Euros
from portal.tariffs.choices import Unit


def lines_of(result: calculator.Bill, title: object) -> Table:
    rows: list[list[object]] = [
        [
            line.name,
            line.period,
            "" if line.quantity is None else text.kwh(line.quantity),
            f"{text.say(line.rate)} {Unit(line.unit).label}"
            if line.unit and line.rate is not None
            else "",
            Euros(line.net),
        ]
        for line in result.lines
    ]
    sums = [(_("Net"), result.net), (_("VAT"), result.vat), (_("Gross"), result.gross)]
    if result.paid:
        sums += [(_("Instalments paid"), -result.paid), (_("Balance"), result.balance)]
    rows += [["", "", "", label, Euros(amount)] for label, amount in sums]
    return Table(title, [_("Item"), _("Period"), _("Quantity"), _("Price"), _("Amount")], rows)


def usage_of(result: calculator.Bill) -> Table:
    origins = {"read": _("as read"), "calculated": _("calculated"), "estimated": _("estimated")}
    return Table(
        _("Consumption"),
        [_("Meter number"), _("Register"), _("Opening reading"), _("Closing reading"), "kWh"],
        [
            [
                usage.meter,
                usage.register,
                *(
                    f"{text.number(state.value)} ({text.day(state.date)}, {origins[state.origin]})"
                    for state in (usage.opening, usage.closing)
                ),
                usage.kwh,
            ]
            for usage in result.usage
        ],
    )


def corrections(bills: Iterable[Bill]) -> Table:
    rows = []
    for new in bills:
        if old := new.replaces:
            before, now = old.invoice.gross, new.invoice.gross
            amounts: list[Decimal] = [Euros(before), Euros(now), Euros(now - before)]
            rows.append([old, old.period, old.kwh.normalize(), new.kwh.normalize(), *amounts])
    heads = [
        _("Bill"),
        _("Period"),
        _("kWh before"),
        _("kWh now"),
        _("Gross before"),
        _("Gross now"),
        _("Difference"),
    ]
    return Table(_("Corrected bills"), heads, rows)
