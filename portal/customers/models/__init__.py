from portal.customers.models.bank import BankAccount, Mandate
from portal.customers.models.customer import Consent, Customer, InboxItem, Partner
from portal.customers.models.user import User

__all__ = ["BankAccount", "Consent", "Customer", "InboxItem", "Mandate", "Partner", "User"]
