"""Customers who were taken over get the letter with their portal code, after the import."""

from datetime import date

from portal.customers.models import Customer
from portal.journeys.models import Invitation
from portal.journeys.service import portal_codes
from portal.supplier import batch


def send_due(today: date) -> None:
    def send(customer: Customer) -> None:
        is_mine, _ = Invitation.objects.filter(customer=customer).delete()
        if is_mine and not (customer.user_id or customer.portal_codes.exists()):
            portal_codes.send(customer, today=today)

    batch.for_each(Customer.objects.filter(invitation__isnull=False), send, today=today)
