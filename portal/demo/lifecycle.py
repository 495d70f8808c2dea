"""Work for the staff: a cancellation that names no contract, and a start to register."""

from datetime import date

from portal.contracts.models import Declaration
from portal.demo import people, story
from portal.demo.people import Person
from portal.journeys.ending import declarations
from portal.journeys.ordering import deciding

JUST_SIGNED = Person(serial=21, first_name="Nora", last_name="Neukundin", street="Probeallee 3")


def tell(today: date) -> None:
    now = story.at_nine(today)
    deciding.confirm(story.order(JUST_SIGNED, today), by=None, now=now)
    otto = people.OTTO
    without_a_number = Declaration(
        kind=Declaration.Kind.ORDINARY,
        received_at=now,
        name=f"{otto.first_name} {otto.last_name}",
        reference=f"Heizstrom, {otto.street}",
        postcode="00100",
        email=otto.email,
    )
    declarations.receive(without_a_number, today=today)
