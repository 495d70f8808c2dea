from datetime import datetime

from django.utils import translation
from django.utils.translation import gettext_lazy as _

from portal.customers.models import Consent, Customer

Kind = Consent.Kind
ADVERTISING = (Kind.EMAIL_ADVERTISING, Kind.PHONE_ADVERTISING)

WORDING = {
    Kind.PHONE_ADVERTISING: _(
        "You may phone me about your own energy products. I can take this back at any time."
    ),
    Kind.EMAIL_ADVERTISING: _(
        "You may email me about your own energy products. I can take this back at any time."
    ),
    Kind.EARLY_START: _(
        "I expressly ask you to start supplying before my withdrawal period ends. I know that if "
        "I withdraw, I must pay for the electricity supplied until then."
    ),
    Kind.POWER_OF_ATTORNEY: _(
        "I authorise you to cancel my contract with my present supplier as of the earliest "
        "possible date, and to make all declarations that the switch needs."
    ),
}


def record(customer: Customer, kind: Kind, *, is_given: bool, now: datetime) -> Consent:
    with translation.override(customer.language):
        wording = str(WORDING[kind])
    return customer.consents.create(kind=kind, is_given=is_given, wording=wording, declared_at=now)


def is_given(customer: Customer, kind: Kind) -> bool:
    latest = customer.consents.filter(kind=kind).last()
    return latest is not None and latest.is_given
