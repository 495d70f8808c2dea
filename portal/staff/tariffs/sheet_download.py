"""The price sheet as customers get it."""

from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from portal.documents import responses
from portal.staff.frame.panels import download
from portal.staff.tariffs.sample import current_sheet, day_to_show
from portal.tariffs.models import PriceSheet, Tariff
from portal.tariffs.sheet_pdf import sheet_pdf

TITLE = _("Price sheet as PDF")


@download(PriceSheet, "pdf", TITLE)
def of_sheet(request: HttpRequest, sheet: PriceSheet) -> HttpResponseBase:
    content = sheet_pdf(sheet, day=day_to_show(sheet), language=request.LANGUAGE_CODE)
    return responses.pdf(content, f"{sheet.tariff.slug}-{sheet.valid_from}.pdf")


@download(Tariff, "pdf", TITLE, applies=current_sheet)
def of_tariff(request: HttpRequest, tariff: Tariff) -> HttpResponseBase:
    sheet = current_sheet(tariff)
    assert sheet is not None  # or the download would not apply
    return of_sheet(request, sheet)
