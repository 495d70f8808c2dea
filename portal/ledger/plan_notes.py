"""An instalment plan in sentences, which also announce the direct debits."""

from portal.base.identifiers import masked_iban, spaced_iban
from portal.contracts.models import Contract
from portal.ledger.instalments import Schedule
from portal.rules.messages import Message
from portal.supplier.models import Supplier


def sentences(contract: Contract, schedule: Schedule | None) -> list[Message]:
    if schedule is None or not schedule.dates:
        return []
    amount = Message(
        "Your instalment is {amount} €, including {vat} € VAT. It is first due on {first} and "
        "last on {last}.",
        amount=schedule.amount,
        vat=schedule.vat,
        first=schedule.dates[0],
        last=schedule.dates[-1],
    )
    return [amount, *how_paid(contract)]


def how_paid(contract: Contract) -> list[Message]:
    supplier = Supplier.get()
    if mandate := contract.usable_mandate:
        sentence = Message(
            "We debit each instalment from {iban} on its due date (mandate {mandate}, creditor ID "
            "{creditor}).",
            iban=masked_iban(mandate.account.iban),
            mandate=mandate.reference,
            creditor=supplier.creditor_id,
        )
    else:
        sentence = Message(
            "Please transfer each instalment to {payee}, IBAN {iban}, quoting {number}.",
            payee=supplier.name,
            iban=spaced_iban(supplier.iban),
            number=contract.number,
        )
    return [sentence]
