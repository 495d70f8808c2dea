from portal.base.text import pick
from portal.supplier.models import Supplier

FIELDS = (
    "name",
    "street",
    "postcode",
    "city",
    "register_court",
    "register_number",
    "directors",
    "vat_id",
    "tax_number",
    "email",
    "phone",
    "website",
    "iban",
    "bic",
    "bank_name",
    "creditor_id",
    "colour",
)


def letterhead() -> dict[str, str]:
    """The supplier as letters and mails show it today, in the active language."""
    supplier = Supplier.get_or_blank()
    return {field: getattr(supplier, field) for field in FIELDS} | {
        "office_hours": pick(supplier.office_hours, supplier.office_hours_en),
        "logo": supplier.logo.name or "",
    }
