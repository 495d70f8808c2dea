import logging

from django.utils import timezone

from portal.base import jobs, outages
from portal.documents import archive, sending
from portal.documents.models import Document
from portal.rules.messages import Message
from portal.supplier import worklist

logger = logging.getLogger(__name__)


@jobs.task(name="portal.documents.tasks.render")
def render(document_id: int) -> None:
    document = Document.objects.filter(pk=document_id, path=None).first()
    if document is None:
        return
    try:
        archive.store(document)
    except outages.ERRORS:
        raise
    except Exception as error:  # one bad document must not stop the others
        logger.exception("Document %s could not be made", document_id)
        cause = Message("The PDF could not be made: {error}", error=repr(error))
        worklist.add(worklist.Kind.DOCUMENT, document, cause=cause, due_date=timezone.localdate())


@jobs.task(name="portal.documents.tasks.send")
def send(mail_id: int) -> None:
    sending.send(mail_id, now=timezone.now())


@jobs.task(name="portal.documents.tasks.sweep")
def sweep() -> None:
    """Finds the PDFs and mails whose own task was lost or failed."""
    jobs.for_each(render, archive.unrendered().order_by("pk").values_list("pk"))
    due = sending.due(timezone.now())
    jobs.for_each(send, due.values_list("pk"))
