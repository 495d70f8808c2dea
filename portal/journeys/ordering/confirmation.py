"""The papers that confirm a contract, in the versions that the order agreed to."""

from datetime import date
from typing import Any

from django.urls import reverse
from django.utils import translation

from portal.base.links import absolute_url
from portal.billing.printed import payment_details
from portal.contracts import cases, wording
from portal.contracts.models import Order, Supply
from portal.customers import inbox
from portal.documents import issuing, text_pdf
from portal.documents.models import Document
from portal.documents.notes import Link, Note, Words
from portal.ledger.instalments import Schedule
from portal.rules import deadlines
from portal.rules.messages import Message, in_euros
from portal.supplier import texts
from portal.supplier.models import LegalText, Supplier
from portal.tariffs import sheet_pdf
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Module
from portal.tariffs.quotes import Quote


def send(
    order: Order,
    supply: Supply,
    *,
    quote: Quote,
    schedule: Schedule | None,
    catalog: Catalog,
    today: date,
) -> None:
    customer, number, start_date = order.customer, supply.contract.number, supply.first_date
    to, site = customer.addressee(), cases.site_on(supply, start_date)
    with translation.override(customer.language):
        summary = _summary(order, supply, quote=quote, catalog=catalog, today=today)
        sheet = sheet_pdf.sheet_content(order.sheet, day=start_date, site=site, terms=order.terms)
        papers = [
            ("confirmation/letter.html", summary | {"schedule": schedule}),
            (sheet_pdf.TEMPLATE, sheet),
            (text_pdf.TEMPLATE, text_pdf.text_content(order.terms.conditions)),
        ]
        if order.withdrawal_notice:
            notice = text_pdf.text_content(order.withdrawal_notice) | {"form": _form(order)}
            papers.append(("confirmation/withdrawal.html", notice))
    documents = [
        issuing.issue(
            Document.Kind.CONTRACT,
            title=content["title"],
            to=to,
            template=template,
            content=content | {"customer_number": customer.number, "contract_number": number},
            today=today,
        )
        for template, content in papers
    ]
    cover = _cover(summary, schedule, documents)
    inbox.deliver(customer, documents, cover=cover, reference=number, also_by_email=True)


def withdrawal_form(order: Order | None = None, *, language: str) -> bytes:
    """The model form alone: blank, or filled in from an order."""
    with translation.override(language):
        content = {
            "title": translation.gettext("Model withdrawal form"),
            "form": _form(order) if order else {},
        }
        return issuing.render_unfiled("confirmation/form_alone.html", content)


def _summary(
    order: Order, supply: Supply, *, quote: Quote, catalog: Catalog, today: date
) -> dict[str, Any]:
    """§41(1) and (4) EnWG."""
    contract, point, state = supply.contract, supply.point, Supplier.get().state
    agreement = contract.agreement_on(supply.first_date, state=state)
    information = LegalText.on(LegalText.Kind.CONTRACT_INFORMATION, today)
    LegalText.freeze([information])
    prices = cases.prices_on(supply, supply.first_date, catalog=catalog)
    withdrawal_end_date = deadlines.withdrawal_end(contract.concluded_date, state=state)
    return {
        "title": Message("Contract confirmation {number}", number=contract.number),
        "order_number": order.number,
        "ordered_at": order.placed_at,
        "tariff": str(order.sheet.tariff),
        "start_date": supply.first_date,
        "address": point.address,
        "malo_id": point.malo_id,
        "meter_number": order.meter_number,
        "grid_operator": point.grid_area.operator_name,
        "includes_metering": point.own_meter_operator_id is None,
        "module": "" if order.module == Module.NONE else Module(order.module).label,
        "key_terms": wording.key_terms(agreement, on=supply.first_date),
        "prices": {"totals": prices.totals, "is_carried_forward": prices.is_carried_forward},
        "yearly_kwh": quote.bill.kwh,
        "yearly_cost": quote.bill.gross,
        "cycle": supply.get_cycle_months_display(),
        "first_bill_through_date": supply.period_last_date,
        "payment": payment_details(contract),
        "withdrawal_end_date": withdrawal_end_date if order.withdrawal_notice else None,
        "wants_early_start": order.wants_early_start,
        "information": {"title": information.title, "wording": texts.filled_in(information)},
    }


def _form(order: Order) -> dict[str, Any]:
    partners = [partner.full_name for partner in order.customer.partners.all()]
    return {
        "order_number": order.number,
        "ordered_at": order.placed_at,
        "name": ", ".join([order.customer.name, *partners]),
        "address": order.customer.address,
        "meter_number": order.meter_number,
    }


def _cover(summary: dict[str, Any], schedule: Schedule | None, documents: list[Document]) -> Note:
    facts: list[tuple[Words, object]] = [
        (Message("Tariff"), summary["tariff"]),
        (Message("Supply point"), summary["address"]),
        (Message("Start of supply"), summary["start_date"]),
    ]
    if schedule and schedule.dates:
        label = Message("Your instalment from {day}", day=schedule.dates[0])
        facts.append((label, in_euros(schedule.amount)))
    titles = ", ".join(document.title for document in documents)
    return Note(
        subject=summary["title"],
        paragraphs=[
            Message("Welcome! We have accepted your order, and your contract is in place.")
        ],
        facts=facts,
        link=Link(Message("Open your documents"), absolute_url(reverse("inbox"))),
        closing=[Message("Please keep the attachments: {titles}.", titles=titles)],
    )
