"""The file for a market communication provider. Programs read it, so it is never translated."""

from collections.abc import Iterator

from portal.contracts.models import MarketExport, MarketMessage, Order
from portal.metering import meters
from portal.rules.periods import DAY
from portal.supplier.models import Supplier

Kind = MarketMessage.Kind


def rows(export: MarketExport) -> Iterator[list[object]]:
    messages = export.messages.select_related(
        "supply__contract__customer",
        "supply__contract__order",
        "supply__point__grid_area__meter_operator",
        "supply__point__own_meter_operator",
    ).prefetch_related("supply__point__meters", "supply__modules", "supply__contract__moves")
    sender = Supplier.get()
    for index, message in enumerate(messages):
        cells = _what(message, sender) | _where(message) | _who(message)
        if index == 0:
            yield list(cells)
        yield list(cells.values())


def _what(message: MarketMessage, sender: Supplier) -> dict[str, object]:
    supply, day, order = message.supply, message.effective_date, message.first_order
    is_end = message.kind in (Kind.END, Kind.CANCEL_OLD)
    return {
        "Vorgang": message.pk,
        "Lieferant": sender.name,
        "Lieferanten-Code": sender.partner_code,
        "Art": message.kind,
        "Grund": _occasion(message, order),
        "Erster Tag": None if is_end else day,
        "Letzter Tag": day if is_end else None,
        "Wirksam ab 00:00 Uhr am": day + DAY if is_end else day,
        "Senden bis": message.due_date,
        "Vertragsnummer": supply.contract.number,
        "Jahresverbrauch ET oder HT": supply.expected_kwh,
        "Jahresverbrauch NT": supply.expected_kwh_nt,
        "Modul": message.module or supply.module_on(day),
        "Bisheriger Lieferant": order and order.old_supplier,
        "Kundennummer dort": order and order.old_customer_number,
        "Vollmacht vom": order.placed_at if order and order.gives_power_of_attorney else None,
    }


def _where(message: MarketMessage) -> dict[str, object]:
    point = message.supply.point
    area, meter = point.grid_area, meters.in_place(point, message.effective_date)
    meter_operator = point.meter_operator
    return {
        "Netzbetreiber": area.operator_name,
        "Netzbetreiber-Code": area.operator_code,
        "Messstellenbetreiber": meter_operator.name,
        "Messstellenbetreiber-Code": meter_operator.code,
        "MaLo-ID": point.malo_id,
        "Zählernummer": meter.number,
        "Zählerart": meter.kind,
        "Straße": point.street,
        "PLZ": point.postcode,
        "Ort": point.city,
    }


def _who(message: MarketMessage) -> dict[str, object]:
    contract = message.supply.contract
    customer = contract.customer
    post = message.new_address or customer
    return {
        "Firma": customer.company,
        "Nachname": customer.last_name,
        "Vorname": customer.first_name,
        "Haushaltskunde": "ja" if contract.is_household else "nein",
        "Post: Straße": post.street,
        "Post: PLZ": post.postcode,
        "Post: Ort": post.city,
        "Post: Land": post.country,
    }


def _occasion(message: MarketMessage, order: Order | None) -> str:
    if message.kind != Kind.END:
        return Order.Occasion.MOVE_IN.value if message.is_move else order.occasion if order else ""
    if message.supply.contract.withdrawn_date:
        return "withdrawal"
    return "move_out" if message.is_move else "end_of_contract"
