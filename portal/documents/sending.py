"""Sends the outbox, retries what fails, and tells staff of what keeps failing."""

import smtplib
from datetime import datetime, timedelta
from email.utils import formataddr

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from portal.documents import archive
from portal.documents.letterhead import letterhead
from portal.documents.models import Mail
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist

LEASE = timedelta(minutes=10)
PAUSES = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 360, 720, 1440)]
ATTEMPTS_BEFORE_STAFF_ARE_TOLD = 3


def send(mail_id: int, *, now: datetime) -> None:
    """Does nothing unless the mail is due and nobody else is sending it."""
    due = Mail.objects.filter(pk=mail_id, due_at__lte=now)
    if not due.update(due_at=now + LEASE, attempts=F("attempts") + 1):
        return
    mail = Mail.objects.get(pk=mail_id)
    try:
        _compose(mail).send()
    except Exception as error:  # whatever it is, the mail must not vanish
        _record_failure(mail, error, now=now)
    else:
        _record_success(mail, now=now)


def make_due(mail: Mail, *, now: datetime) -> None:
    """Give an unsent mail a fresh round of attempts."""
    unsent = Mail.objects.filter(pk=mail.pk, sent_at=None)
    if unsent.filter(is_secret=True).exclude(to=mail.to).exists():
        raise Refusal("This mail opens an account, so it can go to no other address.")
    unsent.update(due_at=now, attempts=0, to=mail.to)


def _compose(mail: Mail) -> EmailMultiAlternatives:
    sender = letterhead()
    message = EmailMultiAlternatives(
        subject=mail.subject,
        body=mail.text,
        from_email=formataddr((sender["name"], sender["email"] or settings.DEFAULT_FROM_EMAIL)),
        to=[mail.to],
        headers={"Message-ID": mail.message_id, "Auto-Submitted": "auto-generated"},
    )
    message.attach_alternative(mail.html, "text/html")
    for document in mail.attachments.order_by("pk"):
        if document.is_xrechnung:
            message.attach(document.xml_filename, archive.xrechnung_of(document), "application/xml")
        else:
            message.attach(document.filename, archive.pdf_of(document), "application/pdf")
    return message


@transaction.atomic
def _record_success(mail: Mail, *, now: datetime) -> None:
    mail.sent_at, mail.due_at, mail.error, mail.html = now, None, "", ""
    if mail.is_secret:
        mail.text = ""
    mail.save()
    worklist.close(worklist.Kind.MAIL, mail)


@transaction.atomic
def _record_failure(mail: Mail, error: Exception, *, now: datetime) -> None:
    is_final = _is_refused_for_good(error) or mail.attempts > len(PAUSES)
    mail.due_at = None if is_final else now + PAUSES[mail.attempts - 1]
    mail.error = f"{type(error).__name__}: {error}"
    mail.save(update_fields=["due_at", "error"])
    if is_final or mail.attempts >= ATTEMPTS_BEFORE_STAFF_ARE_TOLD:
        cause = Message("The mail could not be sent: {error}", error=mail.error)
        worklist.add(worklist.Kind.MAIL, mail, cause=cause, due_date=timezone.localdate(now))


def _is_refused_for_good(error: Exception) -> bool:
    return isinstance(error, smtplib.SMTPRecipientsRefused) and all(
        code >= 500 for code, _reply in error.recipients.values()
    )
