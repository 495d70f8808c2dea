"""Electronic invoices after EN 16931, as ZUGFeRD or XRechnung. See docs/e-invoices.md."""

from portal.formats.einvoice.cii import with_pdf, write
from portal.formats.einvoice.invoice import (
    Address,
    Debit,
    Invoice,
    InvoiceLine,
    Party,
    Profile,
    Reference,
    Transfer,
    Unit,
    VatTotal,
)

__all__ = [
    "Address",
    "Debit",
    "Invoice",
    "InvoiceLine",
    "Party",
    "Profile",
    "Reference",
    "Transfer",
    "Unit",
    "VatTotal",
    "with_pdf",
    "write",
]
