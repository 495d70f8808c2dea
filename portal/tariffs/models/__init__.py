from portal.tariffs.models.charges import Charge, ChargeRate, VatRate
from portal.tariffs.models.fees import Fee, FeeSchedule
from portal.tariffs.models.prices import HighRateTime, Price, PriceSheet
from portal.tariffs.models.tariff import Tariff
from portal.tariffs.models.terms import Terms

__all__ = [
    "Charge",
    "ChargeRate",
    "Fee",
    "FeeSchedule",
    "HighRateTime",
    "Price",
    "PriceSheet",
    "Tariff",
    "Terms",
    "VatRate",
]
