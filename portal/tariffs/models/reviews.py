from django.db import models

from portal.supplier.models import WorkItem
from portal.tariffs.models.tariff import Tariff


class ChargeReview(models.Model):
    """What was last found of a tariff's changed charges, for one kind of worklist item.

    Kept by `portal.journeys.changes.reviews`, which looks again only if a digest has changed.
    """

    tariff = models.ForeignKey(Tariff, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=30)
    rates_digest = models.CharField(max_length=64)
    state_digest = models.CharField(max_length=64)
    last_supply_id = models.PositiveBigIntegerField(default=0)
    item = models.ForeignKey(WorkItem, models.SET_NULL, null=True, related_name="+")
    # For the change that settles the item.
    wished_date = models.DateField(null=True)
    needs_sheet = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_review_a_kind", fields=["tariff", "kind"])]

    def __str__(self) -> str:
        return f"{self.tariff}: {self.kind}"
