"""The papers that confirm a contract."""

from datetime import date

from portal.contracts.models import Order, Supply
from portal.customers import inbox
from portal.documents.notes import Note
from portal.ledger.instalments import Schedule
from portal.rules.messages import Message
from portal.tariffs.catalog import Catalog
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
    note = Note(
        subject=Message("Your contract {number}", number=supply.contract.number), paragraphs=[]
    )
    inbox.write(
        order.customer, note, reference=supply.contract.number, today=today, also_by_email=True
    )
