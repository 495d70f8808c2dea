from portal.tariffs.models.charges import Charge, ChargeRate, VatRate
from portal.tariffs.models.fees import Fee, FeeSchedule
from portal.tariffs.models.prices import HighRateTime, Price, PriceSheet
from portal.tariffs.models.reviews import ChargeReview
from portal.tariffs.models.tariff import Tariff
from portal.tariffs.models.terms import Terms
from portal.tariffs.models.timing import GridWindow, ModuleSheet, SpotDay

__all__ = [
    "Charge",
    "ChargeRate",
    "ChargeReview",
    "Fee",
    "FeeSchedule",
    "GridWindow",
    "HighRateTime",
    "ModuleSheet",
    "Price",
    "PriceSheet",
    "SpotDay",
    "Tariff",
    "Terms",
    "VatRate",
]
