from portal.customers.models.access import Erasure, PortalCode, WrongCode
from portal.customers.models.bank import BankAccount, Mandate
from portal.customers.models.customer import Consent, Customer, InboxItem, Partner
from portal.customers.models.user import User

__all__ = [
    "BankAccount",
    "Consent",
    "Customer",
    "Erasure",
    "InboxItem",
    "Mandate",
    "Partner",
    "PortalCode",
    "User",
    "WrongCode",
]
