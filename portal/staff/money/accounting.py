"""A period's VAT and balances on one page, with the three files that accounting needs."""

from collections.abc import Callable
from datetime import date
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpRequest
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base.text import say
from portal.ledger import datev, reports
from portal.ledger.models import Account, Entry
from portal.rules.messages import Refusal
from portal.rules.periods import DAY, Period
from portal.staff.frame import export, record, site
from portal.staff.frame.blocks import Facts, Table
from portal.staff.frame.cells import Euros
from portal.staff.frame.forms import date_field


class PeriodForm(forms.Form):
    first = date_field(_("From"))
    last = date_field(_("To"))

    def clean(self) -> None:
        values = self.cleaned_data
        if values.get("first", date.min) > values.get("last", date.max):
            self.add_error("last", _("The end must not be before the beginning."))


def vat_table(period: Period) -> Table:
    heads = [_("VAT rate"), _("Invoiced, net"), _("Instalments, net"), _("Written off, net")]
    rows = [
        [
            _("Not subject to VAT") if row.percent is None else f"{say(row.percent.normalize())} %",
            *map(Euros, (row.invoiced, row.instalments, row.written_off, row.base, row.vat)),
        ]
        for row in reports.vat_summary(period)
    ]
    return Table(_("VAT"), [*heads, _("Tax base"), _("VAT")], rows)


def vat_file(period: Period) -> Any:
    summary = vat_table(period)
    return export.as_csv(f"USt_{period.first}_{period.last}", [summary.heads, *summary.rows])


def open_items_file(period: Period) -> Any:
    heads = [_("Contract number"), _("Customer"), _("Item"), _("Due"), _("Amount")]
    rows = [
        [item.contract.number, item.contract.customer.name, str(item), item.due_date, amount]
        for item, amount in reports.open_items(period.last)
    ]
    return export.as_csv(f"Offene_Posten_{period.last}", [heads, *rows])


def datev_file(period: Period) -> FileResponse:
    parts = datev.export(period, now=timezone.now())
    name = f"EXTF_Buchungsstapel_{period.first:%Y%m%d}_{period.last:%Y%m%d}"
    if len(parts) == 1:
        return FileResponse(BytesIO(parts[0]), as_attachment=True, filename=f"{name}.csv")
    packed = BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        for number, part in enumerate(parts, 1):
            archive.writestr(f"{name}_{number}.csv", part)
    packed.seek(0)
    return FileResponse(packed, as_attachment=True, filename=f"{name}.zip")


FILES: dict[str, Callable[[Period], Any]] = {
    "datev": datev_file,
    "open_items": open_items_file,
    "vat": vat_file,
}


@site.page("accounting/", "accounting")
def accounting(request: HttpRequest) -> Any:
    if not request.user.has_perm("ledger.view_entry"):
        raise PermissionDenied
    last = timezone.localdate().replace(day=1) - DAY
    form = PeriodForm(request.GET or {"first": last.replace(day=1), "last": last}, label_suffix="")
    blocks: list[Table | Facts] = []
    if form.is_valid():
        period = Period(**form.cleaned_data)
        try:
            if write := FILES.get(request.GET.get("file", "")):
                response = write(period)
                record.note(request, Entry, f"{request.GET['file']}: {period.first}–{period.last}")
                return response
        except Refusal as refusal:
            form.add_error(None, say(refusal.message))
        rows = [[each.label, Euros(reports.balance(each, day=period.last))] for each in Account]
        heads = [_("Ledger account"), _("Debit (+) or credit (−)")]
        blocks = [vat_table(period), Table(_("Balances at the end"), heads, rows)]
    context = {"title": _("VAT, open items and DATEV"), "opts": Entry._meta}
    context |= {"form": form, "blocks": blocks}
    return render(request, "staff/accounting.html", admin.site.each_context(request) | context)
