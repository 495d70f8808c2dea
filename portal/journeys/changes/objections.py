"""A transfer to another supplier that needs the customer's consent can be refused."""

from datetime import date

from django.db import transaction

from portal.contracts import locking, post
from portal.contracts.models import Change, Notice
from portal.documents.notes import Note
from portal.journeys.changes import binding
from portal.journeys.supplies import tariff_notes
from portal.rules.messages import Message, Refusal
from portal.rules.terms import Transfer


def is_possible(notice: Notice, *, today: date) -> bool:
    return (
        notice.change.kind == Change.Kind.TRANSFER
        and notice.status in Notice.TOLD
        and today < notice.effective_date
        and notice.contract.terms_on(today).transfer == Transfer.CONSENT
    )


@transaction.atomic
def object_to(notice: Notice, *, today: date) -> None:
    locking.lock_contract(notice.contract_id)
    notice = Notice.objects.get(pk=notice.pk)
    if not is_possible(notice, today=today):
        raise Refusal("There is no transfer that you could still object to.")
    binding.exempt(notice, cause=Message("The customer objected on {day}.", day=today), today=today)
    contract = notice.contract
    note = Note(
        subject=Message("Your contract {number} stays with us", number=contract.number),
        paragraphs=[
            Message(
                "On {day} you objected to the transfer to {supplier}. It will not take place.",
                day=today,
                supplier=notice.change.new_supplier,
            ),
            *tariff_notes.pending(contract, today=today),
        ],
    )
    post.write(contract, note, today=today, also_by_email=True)
