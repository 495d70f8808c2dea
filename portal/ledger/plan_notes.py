"""Word an instalment plan for letters. The sentences also announce the direct debits."""

from portal.base.identifiers import masked_iban, spaced_iban
from portal.contracts.models import Contract
from portal.ledger import payments
from portal.ledger.instalments import Schedule
from portal.rules.messages import Message
from portal.supplier.models import Supplier


def sentences(contract: Contract, schedule: Schedule | None) -> list[Message]:
    """Return the sentences that state the instalment, its dates and how it is paid."""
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


def refund(contract: Contract) -> list[Message]:
    """Return the sentences on a promised refund, as of instalments that were paid and dropped."""
    amount, promise = payments.promised_amount(contract), payments.promises(contract).first()
    if not (amount and promise):
        return []
    sentence = Message("You get {amount} € back by {day}.", amount=amount, day=promise.due_date)
    if promise.contract.refund_account:
        return [sentence]
    return [sentence, Message("Please tell us your IBAN for this.")]


def transfer_to(contract: Contract) -> dict[str, str]:
    """Return the payee, IBAN and reference for a sentence that asks for a transfer."""
    supplier = Supplier.get()
    return {"payee": supplier.name, "iban": spaced_iban(supplier.iban), "number": contract.number}


def how_paid(contract: Contract) -> list[Message]:
    """Return the sentence that announces the instalments' debits, or asks for transfers."""
    if mandate := contract.usable_mandate:
        sentence = Message(
            "We debit each instalment from {iban} on its due date (mandate {mandate}, creditor ID "
            "{creditor}).",
            iban=masked_iban(mandate.account.iban),
            mandate=mandate.reference,
            creditor=Supplier.get().creditor_id,
        )
    else:
        sentence = Message(
            "Please transfer each instalment to {payee}, IBAN {iban}, quoting {number}.",
            **transfer_to(contract),
        )
    return [sentence]
