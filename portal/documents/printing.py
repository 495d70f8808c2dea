"""The print queue."""

import io
import uuid
from datetime import date

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from pypdf import PdfWriter

from portal.base import progress
from portal.documents import archive
from portal.documents.models import Document, Letter, PrintBatch
from portal.rules.messages import Refusal

LETTERS_A_BATCH = 500


def queue(document: Document) -> Letter:
    return Letter.objects.create(document=document)


def waiting() -> QuerySet[Letter]:
    return Letter.objects.filter(batch=None)


def take_back(document: Document) -> None:
    """Unless it has been printed already."""
    waiting().filter(document=document).delete()


def posted_date(document: Document) -> date | None:
    """A letter counts as posted on the day that its batch was made."""
    batch = PrintBatch.objects.filter(letters__document=document).order_by("pk").first()
    return timezone.localdate(batch.created_at) if batch else None


def merge_waiting(*, by_id: int | None) -> PrintBatch:
    """Take the oldest waiting letters out of the queue, as one PDF to print on both sides."""
    letters = list(waiting().select_related("document").order_by("pk")[:LETTERS_A_BATCH])
    if not letters:
        raise Refusal("No letters are waiting to be printed.")
    merged = _merge([letter.document for letter in letters])
    with transaction.atomic():
        batch = PrintBatch.objects.create(created_by_id=by_id)
        taken = waiting().filter(pk__in=[letter.pk for letter in letters]).update(batch=batch)
        if taken != len(letters):
            raise Refusal("Someone else has just printed these letters.")
        batch.path = default_storage.save(f"print/{uuid.uuid4()}.pdf", ContentFile(merged))
        batch.save()
    return batch


def _merge(documents: list[Document]) -> bytes:
    writer = PdfWriter()
    for document in progress.counted(documents):
        writer.append(io.BytesIO(archive.pdf_of(document)), import_outline=False)
        if len(writer.pages) % 2:
            writer.add_blank_page()  # or the next letter would start on this one's back
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()
