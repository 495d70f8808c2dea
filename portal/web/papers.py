"""PDFs as responses."""

from datetime import date

from django.http import FileResponse, Http404
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from portal.documents import responses
from portal.documents.text_pdf import text_pdf
from portal.journeys.ordering.summary import Summary
from portal.rules.messages import Refusal
from portal.supplier.models import LegalText
from portal.tariffs.models import PriceSheet
from portal.tariffs.sheet_pdf import sheet_pdf


def paper(name: str, *, sheet: PriceSheet, day: date, **texts: LegalText | None) -> FileResponse:
    """The price sheet, or the one of `texts` that the address names."""
    if name == "preisblatt":
        try:
            content = sheet_pdf(sheet, day=day, language=get_language())
        except Refusal:
            raise Http404 from None
    elif text := texts.get(name):
        content = text_pdf(text, language=get_language())
    else:
        raise Http404
    return responses.pdf(content, f"{name}.pdf")


def links(summary: Summary, view: str, *args: object) -> list[tuple[str, str]]:
    """Each paper's label and address. `view` takes `args`, and then the paper's name."""
    labels = {
        "bedingungen": _("Terms and conditions"),
        **({"widerruf": _("Withdrawal notice")} if summary.withdrawal_notice else {}),
        "preisblatt": _("Price sheet"),
    }
    return [(label, reverse(view, args=[*args, name])) for name, label in labels.items()]


def of_summary(name: str, summary: Summary) -> FileResponse:
    return paper(
        name,
        sheet=summary.offer.sheet,
        day=summary.start_date,
        bedingungen=summary.offer.terms.conditions,
        widerruf=summary.withdrawal_notice,
    )
