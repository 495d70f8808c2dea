from portal.contracts.models.contract import Contract, PriceBinding, TermsBinding
from portal.contracts.models.order import Order, OrderedDevice
from portal.contracts.models.supply import ModulePeriod, Supply

__all__ = [
    "Contract",
    "ModulePeriod",
    "Order",
    "OrderedDevice",
    "PriceBinding",
    "Supply",
    "TermsBinding",
]
