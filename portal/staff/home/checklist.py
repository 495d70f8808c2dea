"""What must be entered before the first order."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from portal.staff.frame.cells import url_of
from portal.staff.tariffs.year import EnterYear
from portal.supplier.models import ComparisonGroup, FuelMix, GridArea, LegalText, Postcode, Supplier
from portal.tariffs.models import PriceSheet, Tariff, Terms, VatRate


@dataclass(frozen=True)
class Step:
    label: str
    url: str
    is_done: bool


def steps(today: date, *, lacks_rates: bool) -> list[Step]:
    texts = set(LegalText.objects.values_list("kind", flat=True).order_by().distinct())
    has_area = Postcode.objects.exists()
    return [
        Step(
            _("Enter your company's details"),
            url_of(Supplier, "changelist"),
            Supplier.objects.exists(),
        ),
        Step(_("Enter a grid area with its postcodes"), url_of(GridArea, "changelist"), has_area),
        Step(
            _("Adopt the drafts of the legal texts"),
            url_of(LegalText, "adopt_drafts"),
            texts | {LegalText.Kind.TERMS} == set(LegalText.Kind),
        ),
        Step(
            _("Enter your terms and conditions"),
            f"{url_of(LegalText, 'add')}?kind={LegalText.Kind.TERMS}",
            LegalText.Kind.TERMS in texts,
        ),
        Step(_("Enter the fuel mix"), url_of(FuelMix, "changelist"), FuelMix.objects.exists()),
        Step(
            _("Enter comparison groups"),
            url_of(ComparisonGroup, "changelist"),
            ComparisonGroup.objects.exists(),
        ),
        Step(_("Enter the VAT rate"), url_of(VatRate, "changelist"), VatRate.objects.exists()),
        Step(
            _("Enter this year's levies and grid charges"),
            EnterYear.url(today.year),
            has_area and not lacks_rates,
        ),
        Step(_("Create a tariff"), url_of(Tariff, "changelist"), Tariff.objects.exists()),
        Step(_("Enter its contract terms"), url_of(Terms, "changelist"), Terms.objects.exists()),
        Step(
            _("Enter its prices"),
            url_of(PriceSheet, "changelist"),
            PriceSheet.objects.exclude(prices=None).exists(),
        ),
        Step(
            _("Open it for orders"),
            url_of(Tariff, "changelist"),
            Tariff.objects.filter(is_offered=True).exists(),
        ),
    ]
