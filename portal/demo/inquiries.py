"""A complaint that waits for an answer."""

from datetime import date, timedelta

from portal.customers.models import Customer
from portal.demo import people, story
from portal.inquiries import opening
from portal.inquiries.models import Inquiry

COMPLAINT = (
    "Ich habe dreimal bei Ihnen angerufen und niemanden erreicht. "
    "Bitte sagen Sie mir, wann Ihr Telefon besetzt ist."
)


def tell(today: date) -> None:
    day = today - timedelta(days=9)
    customer = Customer.objects.get(email=people.OTTO.email)
    inquiry = Inquiry(customer=customer, kind=Inquiry.Kind.COMPLAINT, received_date=day)
    opening.submit(inquiry, COMPLAINT, by=customer.user, now=story.at_nine(day))
