from portal.contracts.models.change import Change, Notice
from portal.contracts.models.contract import Contract, ContractAccount, PriceBinding, TermsBinding
from portal.contracts.models.declaration import Declaration
from portal.contracts.models.market import MarketExport, MarketMessage
from portal.contracts.models.move import Move
from portal.contracts.models.order import Order, OrderedDevice
from portal.contracts.models.relief import LevyRelief
from portal.contracts.models.supply import BillingCut, ModulePeriod, ReadingRequest, Supply

__all__ = [
    "BillingCut",
    "Change",
    "Contract",
    "ContractAccount",
    "Declaration",
    "LevyRelief",
    "MarketExport",
    "MarketMessage",
    "ModulePeriod",
    "Move",
    "Notice",
    "Order",
    "OrderedDevice",
    "PriceBinding",
    "ReadingRequest",
    "Supply",
    "TermsBinding",
]
