"""Row locks on contracts, so that two processes never work on one account at once."""

from django.db.models import QuerySet

from portal.contracts.models import Contract, Supply
from portal.metering.models import SupplyPoint


def lock_contract(contract_id: int) -> None:
    """Lock the contract and all others of its account, before changing its money or dates."""
    chain = Contract.objects.filter(account__contracts=contract_id).order_by("pk")
    if not chain.select_for_update(no_key=True, of=["self"]).values_list("pk"):
        raise Contract.DoesNotExist(f"There is no contract {contract_id}.")


def locked_contract(contract: Contract) -> Contract:
    """Lock the contract, and return it as it is stored now."""
    lock_contract(contract.pk)
    return Contract.objects.select_related("customer", "mandate__account").get(pk=contract.pk)


def lock_accounts(contracts: QuerySet[Contract]) -> set[int]:
    """Lock these contracts' accounts, and return the ids of all contracts that are now locked."""
    chains = Contract.objects.filter(account__in=contracts.values("account"))
    # Always in the same order, or two processes could deadlock.
    rows = chains.order_by("account", "pk").select_for_update(no_key=True)
    return set(rows.values_list("pk", flat=True))


def lock_contracts_at(point: SupplyPoint) -> list[Supply]:
    """Lock every contract that has supplied this point. Return its supplies, earliest first."""
    lock_accounts(Contract.objects.filter(supplies__point=point))
    return list(point.supplies.order_by("first_date"))


def locked_supply(supply: Supply) -> Supply:
    """Lock the supply's contract, and return the supply as it is stored now, loaded in full."""
    lock_contract(supply.contract_id)
    return Supply.objects.in_full().get(pk=supply.pk)
