from portal.supplier.models.figures import ComparisonGroup, FuelMix, FuelProduct, WeightProfile
from portal.supplier.models.grid import GridArea, MeterOperator, Postcode
from portal.supplier.models.identity import Supplier
from portal.supplier.models.texts import LegalText
from portal.supplier.models.work import WorkItem

__all__ = [
    "ComparisonGroup",
    "FuelMix",
    "FuelProduct",
    "GridArea",
    "LegalText",
    "MeterOperator",
    "Postcode",
    "Supplier",
    "WeightProfile",
    "WorkItem",
]
