from portal.arrears.models.cases import Accrual, Case, Exclusion, Step
from portal.arrears.models.relief import Hardship, PaymentPlan
from portal.arrears.models.safeguards import Drawing, Prepayment, Security
from portal.arrears.models.setup import BaseRate, HelpOffice, ReminderLevel

__all__ = [
    "Accrual",
    "BaseRate",
    "Case",
    "Drawing",
    "Exclusion",
    "Hardship",
    "HelpOffice",
    "PaymentPlan",
    "Prepayment",
    "ReminderLevel",
    "Security",
    "Step",
]
