import logging

from django.utils import timezone

from portal.base import jobs
from portal.documents import archive, sending
from portal.documents.models import Document, Mail
from portal.rules.messages import Message
from portal.supplier import worklist

logger = logging.getLogger(__name__)


@jobs.task
def render(document_id: int) -> None:
    document = Document.objects.get(pk=document_id)
    try:
        archive.store(document)
    except Exception as error:  # one bad document must not stop the others
        logger.exception("Document %s could not be made", document_id)
        cause = Message("The PDF could not be made: {error}", error=repr(error))
        worklist.add(worklist.Kind.DOCUMENT, document, cause=cause, due_date=timezone.localdate())


@jobs.task
def send(mail_id: int) -> None:
    sending.send(mail_id, now=timezone.now())


@jobs.task
def sweep() -> None:
    """Finds the PDFs and mails whose own task was lost or failed."""
    for document_id in Document.objects.filter(path=None).values_list("pk", flat=True):
        jobs.soon(render, document_id)
    due = Mail.objects.filter(due_at__lte=timezone.now()).order_by("-is_secret", "pk")
    for mail_id in due.values_list("pk", flat=True):
        jobs.soon(send, mail_id)
