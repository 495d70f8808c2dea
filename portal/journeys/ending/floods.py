"""Spots a flood of declarations. It is counted in the database, so across all processes."""

from datetime import date, timedelta
from ipaddress import ip_network

from django.utils.crypto import salted_hmac

from portal.contracts.models import Declaration

WINDOW = timedelta(hours=1)
MOST_IN_WINDOW = 5


def origin_of(address: str, *, today: date) -> str:
    """Tells today's senders apart without keeping their addresses. One IPv6 line has a /64."""
    is_ipv6 = ":" in address and "." not in address
    sender = ip_network(f"{address}/64", strict=False) if is_ipv6 else address
    return salted_hmac(__name__, f"{today} {sender}", algorithm="sha256").hexdigest()[:32]


def is_suspect(declaration: Declaration) -> bool:
    """Many from one sender, or many guesses at one contract from anywhere."""
    lately = Declaration.objects.filter(received_at__gt=declaration.received_at - WINDOW)
    alike = (
        lately.filter(origin=declaration.origin),
        lately.filter(reference__iexact=declaration.reference),
    )
    return any(rows.count() >= MOST_IN_WINDOW for rows in alike)
