from datetime import UTC
from email import policy
from email.message import EmailMessage
from email.parser import BytesParser
from io import BytesIO
from pathlib import Path

from django.conf import settings
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from portal.demo import building
from portal.web.paging import page_of

PAGE_SIZE = 25


def mailbox(request: HttpRequest) -> HttpResponse:
    paths = sorted(_folder().glob("*.eml"), reverse=True)
    page = page_of(request, paths, size=PAGE_SIZE)
    mails = [{"name": path.stem, **_heading(_read(path))} for path in page]
    return render(request, "mailbox/mailbox.html", {"page": page, "mails": mails})


def mail(request: HttpRequest, name: str) -> HttpResponse:
    """Only the plain text is shown, so nothing in a mail can act on the page."""
    message = _read(_folder() / f"{name}.eml")
    body = message.get_body(["plain"])
    context = {
        "name": name,
        "text": body.get_content() if body else "",
        "attachments": [part.get_filename() for part in message.iter_attachments()],
    }
    return render(request, "mailbox/mail.html", context | _heading(message))


def attachment(request: HttpRequest, name: str, position: int) -> FileResponse:
    parts = list(_read(_folder() / f"{name}.eml").iter_attachments())
    if position >= len(parts):
        raise Http404
    part = parts[position]
    is_pdf = part.get_content_type() == "application/pdf"
    content = part.get_payload(decode=True)
    return FileResponse(
        BytesIO(content if isinstance(content, bytes) else b""),
        filename=part.get_filename(""),
        as_attachment=not is_pdf,
        content_type="application/pdf" if is_pdf else "application/octet-stream",
    )


def _folder() -> Path:
    """Mails hold links that open accounts, so nothing but the demo may show them."""
    if settings.PRODUCTION or not building.is_built():
        raise Http404
    return settings.MAIL_DIR


def _read(path: Path) -> EmailMessage:
    try:
        content = path.read_bytes()
    except OSError:
        raise Http404 from None
    return BytesParser(EmailMessage, policy=policy.default).parsebytes(content)


def _heading(message: EmailMessage) -> dict[str, object]:
    sent_at = message["Date"].datetime
    return {
        "subject": message["Subject"],
        "to": message["To"],
        "sent_at": sent_at.replace(tzinfo=sent_at.tzinfo or UTC),  # "-0000" is parsed as no zone
    }
