"""Fixes a document's content. Its PDF follows once the transaction has committed."""

from collections.abc import Mapping
from datetime import date

from django.utils import translation

from portal.base import jobs, snapshots
from portal.base.text import say
from portal.documents import pdf, tasks
from portal.documents.addressee import Addressee
from portal.documents.letterhead import letterhead
from portal.documents.models import Document
from portal.documents.notes import Note, Words
from portal.formats import einvoice


def issue(
    kind: Document.Kind,
    *,
    title: Words,
    to: Addressee,
    template: str,
    content: Mapping[str, object],
    today: date,
    electronic: einvoice.Invoice | None = None,
) -> Document:
    """`content` holds plain values, dataclasses and messages, never model instances."""
    with translation.override(to.language):
        frame = {"title": title, "issue_date": today, "sender": letterhead(), "to": to}
        xml = {"xml": einvoice.write(electronic)} if electronic else {}
        document = Document.objects.create(
            kind=kind,
            title=say(title),
            issue_date=today,
            language=to.language,
            template=template,
            content=snapshots.take({**frame, **content, **xml}),
            einvoice=electronic.profile if electronic else "",
        )
    jobs.soon(tasks.render, document.pk)
    return document


def render_unfiled(template: str, content: Mapping[str, object]) -> bytes:
    """A PDF on our letterhead in the active language, which is handed out and not kept."""
    values = {"sender": letterhead(), **content}
    return pdf.render(template, values, language=translation.get_language())


def issue_letter(note: Note, *, to: Addressee, today: date, customer_number: str = "") -> Document:
    with translation.override(to.language):
        content = note.in_words()
    return issue(
        Document.Kind.LETTER,
        title=note.subject,
        to=to,
        template="documents/note.html",
        content={"note": content, "customer_number": customer_number},
        today=today,
    )
