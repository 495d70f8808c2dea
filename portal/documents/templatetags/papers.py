"""What the templates of PDFs need beyond the filters that every template has."""

from collections.abc import Mapping
from decimal import Decimal

import segno
from django import template
from segno.helpers import make_epc_qr

from portal.base import text

register = template.Library()


@register.filter
def rate(value: Decimal) -> str:
    """A price with every decimal that counts, and at least two."""
    return text.number(value, max(2, -int(value.normalize().as_tuple().exponent)))


@register.filter
def negated(amount: Decimal) -> Decimal:
    return -amount


@register.simple_tag
def qr_code(url: str) -> str:
    return _as_image(segno.make_qr(url))


@register.simple_tag
def girocode(payee: Mapping[str, str], *, amount: Decimal, reference: str) -> str:
    """A transfer for a banking app to scan (EPC069-12)."""
    name = " ".join(payee["name"].split())  # a line break would begin the code's next field
    return _as_image(make_epc_qr(name, payee["iban"], amount, text=reference, encoding="utf-8"))


def _as_image(code: segno.QRCode) -> str:
    return code.png_data_uri(scale=6)
