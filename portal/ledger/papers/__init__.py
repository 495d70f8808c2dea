"""The document of an invoice of any kind: its pages and, for a business, its e-invoice."""

from portal.ledger.papers.electronic import Supplied
from portal.ledger.papers.issuing import issue

__all__ = ["Supplied", "issue"]
