"""Messages wait, are exported for a provider to carry, and get their answer recorded."""

from collections.abc import Iterable
from decimal import Decimal

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.base import identifiers
from portal.base.forms import IdentifierField
from portal.contracts import market
from portal.contracts.models import MarketExport, MarketMessage, Supply
from portal.journeys.market import answers
from portal.rules.messages import Refusal
from portal.staff.frame import actions, export, menu, work
from portal.staff.frame.actions import Data, Done, ListAction, ObjectAction
from portal.staff.frame.blocks import Block, Facts, Notice, facts, table
from portal.staff.frame.cells import url_of
from portal.staff.frame.dry_runs import with_letters
from portal.staff.frame.forms import date_field
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import FIELDS, download, panel
from portal.staff.frame.roles import CLERKS
from portal.staff.market.table import rows
from portal.supplier.models import WorkItem

Status = MarketMessage.Status
SHOWN = 50
WHAT = ["kind", "supply", "supply__point__malo_id", "effective_date", "module"]


@admin.register(MarketMessage)
class MarketMessageAdmin(RecordAdmin):
    menu = (menu.METERING, 55)
    columns = ["kind", (_("Message number"), lambda row: row.pk), *WHAT[1:4], "due_date", "status"]
    list_select_related = ["supply__contract__customer", "supply__point"]
    list_filter = ["status", "kind"]
    search_fields = ["=id", "=supply__contract__number", "=supply__point__malo_id"]
    fieldsets = [
        (None, {"fields": ["kind", "supply", "effective_date", "module", "is_move"]}),
        (
            _("Progress"),
            {
                "fields": [
                    *("status", "release_date", "due_date", "sent_date", "export"),
                    *("answer_date", "answer"),
                ]
            },
        ),
    ]


@panel(Supply, FIELDS + 20)
def of_supply(request: HttpRequest, supply: Supply) -> Iterable[Block]:
    if messages := supply.market_messages.all():
        yield table(_("Market messages"), messages, "kind", "effective_date", "status", "answer")


@admin.register(MarketExport)
class MarketExportAdmin(RecordAdmin):
    menu = (menu.METERING, 56)
    columns = ["created_at", "created_by"]
    list_select_related = ["created_by"]
    fields = ["created_at", "created_by"]


@panel(MarketExport, FIELDS + 10)
def contents(request: HttpRequest, batch: MarketExport) -> Iterable[Block]:
    return _listed(batch.messages.all())


@download(MarketExport, "csv", _("Download CSV"))
def csv(request: HttpRequest, batch: MarketExport) -> HttpResponse:
    name = f"marktmeldungen-{timezone.localdate(batch.created_at)}-{batch.pk}"
    return export.as_csv(name, rows(batch))


@actions.register
class Export(ListAction):
    model, slug, title = MarketMessage, "send", _("Export the waiting market messages")
    roles = CLERKS
    on_first_page = 45
    long_from, has_quick_preview = 200, True

    def size(self, data: Data) -> int:
        return MarketMessage.objects.filter(status=Status.TO_SEND).count()

    def preview(self, data: Data) -> Iterable[Block]:
        waiting = MarketMessage.objects.filter(status=Status.TO_SEND).order_by("due_date")
        if not waiting.exists():
            raise Refusal("No messages are waiting to be sent.")
        if waiting.filter(due_date__lt=self.today).exists():
            words = _("Some are overdue. The grid operator may answer them with a later day.")
            yield Notice(words, "warning")
        yield from _listed(waiting)
        yield Notice(_("They then count as sent. Hand the file to your provider today."))

    def perform(self, data: Data) -> Done:
        batch = market.export(by=self.user, now=self.now)
        return Done(_("The file is ready. You can download it here at any time."), batch)


@actions.register
class RecordAnswer(ObjectAction[MarketMessage]):
    model, slug, title = MarketMessage, "answer", _("Record the answer")
    roles = CLERKS
    settles = WorkItem.Kind.GRID_MESSAGE
    in_bulk = True

    @classmethod
    def url_for_work(cls, item: WorkItem) -> str:
        if MarketMessage.objects.filter(pk=item.subject_id, status=Status.TO_SEND).exists():
            return url_of(MarketMessage, Export.slug)
        return super().url_for_work(item)

    def applies(self) -> bool:
        return self.subject.status in MarketMessage.OPEN

    def about(self) -> Iterable[Block]:
        yield facts("", self.subject, [*WHAT, "sent_date"])

    def fields(self) -> dict[str, forms.Field]:
        verdicts = [("yes", Status.CONFIRMED.label), ("no", Status.REJECTED.label)]
        fields: dict[str, forms.Field] = {
            "is_confirmed": forms.TypedChoiceField(
                label=_("Answer"), choices=[("", "–"), *verdicts], coerce="yes".__eq__
            ),
            "text": forms.CharField(
                label=_("Its words"),
                help_text=_("If a customer asked for this message, they read a refusal's reason."),
                max_length=1000,
                required=False,
            ),
        }
        if self.is_alone:
            fields["confirmed_date"] = date_field(
                _("Confirmed for another day"),
                required=False,
                help_text=_("The first day of a start, or the last day of an end or old contract."),
            )
            fields["malo_id"] = IdentifierField(
                label=_("MaLo-ID, if it names one"),
                cleaner=identifiers.clean_malo_id,
                required=False,
            )
        return fields

    def preview(self, data: Data) -> Iterable[Block]:
        def outcome() -> Iterable[Block]:
            days = self.subject.supply.days
            self.perform(data)
            answered = MarketMessage.objects.get(pk=self.subject.pk)
            yield facts("", answered, ["status"])
            if answered.supply.days != days:
                yield facts(_("New period of supply"), answered.supply, ["first_date", "last_date"])
            yield from work.causes(answered.supply)

        return with_letters(outcome)

    def perform(self, data: Data) -> Done:
        answers.record(self.subject, **data, by=self.user, today=self.today)
        next_page = None if data["is_confirmed"] else self.subject.supply
        return Done(_("The answer to “%(what)s” is recorded.") % {"what": self.subject}, next_page)


def _listed(messages: QuerySet[MarketMessage]) -> Iterable[Block]:
    yield Facts("", [(_("Market messages"), Decimal(messages.count()))])
    first = messages.select_related("supply__contract__customer", "supply__point")[:SHOWN]
    yield table("", first, "kind", "supply", "effective_date", "due_date", "status")
