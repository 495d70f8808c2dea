"""The order form's steps before the summary. Each may rely on the answers of those before it."""

from portal.web.ordering.steps.base import Step
from portal.web.ordering.steps.customer import CustomerStep
from portal.web.ordering.steps.meter import MeterStep
from portal.web.ordering.steps.payment import PaymentStep
from portal.web.ordering.steps.start import StartStep

STEPS: dict[str, type[Step]] = {
    "kunde": CustomerStep,
    "zaehler": MeterStep,
    "beginn": StartStep,
    "zahlung": PaymentStep,
}

__all__ = ["STEPS", "Step"]
