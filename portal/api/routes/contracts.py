from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Router
from ninja.pagination import paginate

from portal.api.access import needs, one, visible
from portal.api.models import Scope
from portal.api.paging import Cursor
from portal.api.schemas.contracts import ContractOut
from portal.api.schemas.parties import of_supply
from portal.api.schemas.values import Id, Line
from portal.contracts.models import Contract

router = Router(tags=["Contracts"])
CONTRACTS = Contract.objects.select_related("customer", "mandate__account").prefetch_related(
    "price_bindings__sheet__tariff", *of_supply("supplies__")
)


@router.get("/contracts", **needs(Scope.CONTRACTS_READ, gives=list[ContractOut]))
@paginate(Cursor)
def list_contracts(
    request: HttpRequest, number: Line | None = None, customer_number: Line | None = None
) -> QuerySet[Contract]:
    return visible(CONTRACTS, number=number, customer__number=customer_number)


@router.get("/contracts/{id}", **needs(Scope.CONTRACTS_READ, gives=ContractOut))
def get_contract(request: HttpRequest, id: Id) -> Contract:
    return one(CONTRACTS, id)
