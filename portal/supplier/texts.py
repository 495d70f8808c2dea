"""Legal texts with the supplier's own details put in."""

import re
from datetime import date

from django.conf import settings

from portal.supplier.models import LegalText, Supplier

FIELDS = (
    "name",
    "address",
    "phone",
    "email",
    "website",
    "creditor_id",
    "register_court",
    "register_number",
    "directors",
    "vat_id",
    "arbitration",
    "consumer_service",
)
PLACEHOLDERS = (*FIELDS, "portal")


def filled_in(text: LegalText) -> str:
    """In the active language. `{name}`, `{address}` and the like stand for the supplier's."""
    supplier = Supplier.get()
    values = {field: getattr(supplier, field) for field in FIELDS} | {"portal": settings.PORTAL_URL}
    return re.sub(r"\{(\w+)\}", lambda match: values.get(match[1], match[0]), text.wording)


def wording_on(kind: LegalText.Kind, day: date) -> str:
    """Refuses if no such text is valid on that day."""
    return filled_in(LegalText.on(kind, day))
