"""Works off the PDFs and mails in this process, for commands that end only when they are done."""

from django.utils import timezone

from portal.documents import archive, sending, tasks
from portal.documents.models import Mail


def make_pdfs() -> None:
    for document_id in list(archive.unrendered().values_list("pk", flat=True)):
        tasks.render(document_id)


def send_mails() -> None:
    """Waits for a mail that another process has in hand, in case that one dies."""
    due = sending.due(timezone.now())
    for mail_id in list(due.values_list("pk", flat=True)):
        sending.send(mail_id, now=timezone.now(), wait=True)


def summary() -> str:
    pdfs = archive.unrendered().count()
    mails = Mail.objects.exclude(due_at=None).count()
    return f"Still to do: {pdfs} PDFs, {mails} mails. See the worklist." if pdfs or mails else ""
