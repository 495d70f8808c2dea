from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from portal.base import text
from portal.base.fields import MoneyField
from portal.base.models import Audited
from portal.base.triggers import WriteOnce
from portal.contracts.models import Supply
from portal.customers.models import Customer, User
from portal.documents.models import Document
from portal.ledger.models import Invoice


class Inquiry(Audited):
    """Something that needs a person, with its thread. `portal.inquiries.kinds` has the rules."""

    class Kind(models.TextChoices):
        MESSAGE = "message", _("Question or message")
        COMPLAINT = "complaint", _("Complaint")
        EXPLANATION = "explanation", _("Explanation of a bill or an estimate")
        OBJECTION = "objection", _("Objection to a bill")
        INSTALMENT = "instalment", _("Request for another instalment")
        METER_TEST = "meter_test", _("Meter test")
        SELF_READING = "self_reading", _("Objection to reading the meter yourself")
        VISIT = "visit", _("Appointment with a meter reader")
        GENERATION = "generation", _("Notice of own generation")
        AGGREGATOR = "aggregator", _("Notice of a contract with an aggregator")
        INSTALLATION = "installation", _("Notice of a change to the installation")

    class Channel(models.TextChoices):
        PORTAL = "portal", _("In the portal")
        LETTER = "letter", _("By letter")
        EMAIL = "email", _("By email")
        PHONE = "phone", _("By phone or in person")
        OURS = "ours", _("Opened by us")

    class Outcome(models.TextChoices):
        GRANTED = "granted", pgettext_lazy("request", "Granted")
        PARTLY = "partly", pgettext_lazy("request", "Partly granted")
        REFUSED = "refused", pgettext_lazy("request", "Refused")
        PASSED = "passed", _("The meter passed the test")
        FAILED = "failed", _("The meter failed the test")
        TAKEN_BACK = "taken_back", pgettext_lazy("request", "Taken back")

    number = models.CharField(_("request number"), max_length=20, unique=True, editable=False)
    customer = models.ForeignKey(
        Customer, models.PROTECT, related_name="inquiries", verbose_name=_("customer")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    channel = models.CharField(_("came in"), max_length=10, choices=Channel, default=Channel.PORTAL)
    received_date = models.DateField(_("received on"))
    # Empty while nothing is expected of us. It is on the worklist for as long as it is set.
    due_date = models.DateField(_("answer due"), null=True, blank=True)
    outcome = models.CharField(_("outcome"), max_length=10, choices=Outcome, blank=True)

    supply = models.ForeignKey(
        Supply, models.PROTECT, null=True, related_name="inquiries", verbose_name=_("supply point")
    )
    invoice = models.ForeignKey(
        Invoice, models.PROTECT, null=True, related_name="inquiries", verbose_name=_("invoice")
    )
    amount = MoneyField(_("instalment wanted"), null=True)
    start_date = models.DateField(_("planned start"), null=True)
    shown_fee = MoneyField(_("fee shown"), null=True)  # empty for one at actual cost
    visit_date = models.DateField(_("day of the visit"), null=True)
    alternative_date = models.DateField(_("alternative day"), null=True)

    class Meta:
        verbose_name = pgettext_lazy("inquiry", "request")
        verbose_name_plural = pgettext_lazy("inquiry", "requests")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.number} {self.get_kind_display()}"

    @property
    def state(self) -> str:
        if self.due_date:
            return str(_("In progress"))
        ours = _("Message from us") if self.channel == self.Channel.OURS else _("Answered")
        return self.get_outcome_display() or str(ours)


class Post(models.Model):
    inquiry = models.ForeignKey(Inquiry, models.PROTECT, related_name="posts")
    is_ours = models.BooleanField(_("from us"))
    text = models.TextField(_("text"), blank=True)
    created_at = models.DateTimeField(_("created"))
    created_by = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", verbose_name=_("by")
    )
    letter = models.OneToOneField(Document, models.PROTECT, null=True, related_name="+")

    write_once: ClassVar = WriteOnce()

    class Meta:
        verbose_name = _("message")
        verbose_name_plural = _("messages")
        ordering = ["id"]

    def __str__(self) -> str:
        return text.instant(self.created_at)


class Attachment(models.Model):
    post = models.ForeignKey(Post, models.PROTECT, related_name="attachments")
    name = models.CharField(_("name"), max_length=100)
    file = models.FileField(upload_to="inquiries/%Y/%m")

    write_once: ClassVar = WriteOnce()

    class Meta:
        verbose_name = _("attachment")
        verbose_name_plural = _("attachments")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Dispatch(models.Model):
    """A paper copy or a consumption history that we sent because the customer ordered it."""

    class Kind(models.TextChoices):
        COPY = "copy", _("Paper copy or reprint")
        HISTORY = "history", _("Consumption history")

    supply = models.ForeignKey(Supply, models.PROTECT, related_name="dispatches")
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    date = models.DateField(_("date"))
    document = models.ForeignKey(
        Document, models.CASCADE, related_name="+", verbose_name=_("document")
    )
    recipient = models.CharField(_("to"), max_length=400, blank=True)

    class Meta:
        verbose_name = _("ordered dispatch")
        verbose_name_plural = _("ordered dispatches")

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {text.day(self.date)}"
