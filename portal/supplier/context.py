from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from portal.supplier.models import Supplier


def supplier(request: HttpRequest) -> dict[str, object]:
    """Blank on an empty installation, whose login page must still open."""
    return {"supplier": SimpleLazyObject(Supplier.get_or_blank)}
