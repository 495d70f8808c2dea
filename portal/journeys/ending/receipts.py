"""Acknowledges a declaration at once (§§312k and 356a BGB). It repeats only what was sent."""

from datetime import timedelta

from portal.contracts.models import Declaration
from portal.documents import issuing, outbox
from portal.documents.addressee import Addressee
from portal.documents.notes import Note, Words
from portal.rules.messages import Message

# More than this to one address is someone flooding a stranger's mailbox.
MAILS_A_DAY = 10


def acknowledge(declaration: Declaration) -> None:
    to, note = sender_of(declaration), note_for(declaration)
    declaration.receipt = issuing.issue_letter(note, to=to, today=declaration.received_date)
    declaration.save(update_fields=["receipt"])
    lately = Declaration.objects.filter(
        email=declaration.email, received_at__gt=declaration.received_at - timedelta(days=1)
    )
    if declaration.email and lately.count() <= MAILS_A_DAY:
        outbox.queue(note, to=to, attachments=[declaration.receipt])


def sender_of(declaration: Declaration) -> Addressee:
    return Addressee(
        greeting=Message("Dear {name},", name=declaration.name),
        language=declaration.language,
        email=declaration.email,
        lines=(declaration.name,),
    )


def note_for(declaration: Declaration) -> Note:
    is_withdrawal = declaration.kind == Declaration.Kind.WITHDRAWAL
    if is_withdrawal:
        subject = Message("We have received your withdrawal")
        button = Message("With the button „Widerruf bestätigen“")
    else:
        subject = Message("We have received your cancellation")
        button = Message("With the button „jetzt kündigen“")
    channel = Declaration.Channel(declaration.channel)
    by_button = channel == channel.BUTTON
    new_address = f"{declaration.new_street}, {declaration.new_postcode} {declaration.new_city}"
    end = declaration.wished_date or Message("As early as possible")
    facts: list[tuple[Words, object]] = [
        (Message("Declaration"), Declaration.Kind(declaration.kind).label),
        (Message("Received"), declaration.received_at if by_button else declaration.received_date),
        (Message("How it was made"), button if by_button else channel.label),
        (Message("Name"), declaration.name),
        (Message("Contract"), declaration.reference),
        (Message("Postcode"), declaration.postcode),
        (Message("Email address"), declaration.email),
        (Message("The contract is to end"), "" if is_withdrawal else end),
        (Message("Reason"), declaration.reason),
        (Message("New address"), new_address.strip(", ")),
    ]
    return Note(
        subject=subject,
        paragraphs=[Message("Please keep this receipt. It shows what reached us, and when.")],
        facts=[(label, value) for label, value in facts if value],
        closing=[
            Message(
                "The holder of the contract gets our confirmation separately within a week, at the "
                "address that we have on file."
            )
        ],
    )
