import io
import smtplib
from datetime import timedelta
from email import message_from_bytes

import pytest
from django.core.mail.backends.base import BaseEmailBackend
from django.utils import timezone
from pypdf import PdfReader

from portal.documents import issuing, outbox, printing, sending, tasks
from portal.documents.models import Mail
from portal.documents.notes import Link, Note
from portal.rules.messages import Refusal
from tests.documents.notes import NOTE, TO
from tests.world import TODAY, work

pytestmark = pytest.mark.usefixtures("supplier")


class Down(BaseEmailBackend):
    def send_messages(self, messages):
        raise ConnectionRefusedError("no server")


class Refusing(BaseEmailBackend):
    def send_messages(self, messages):
        raise smtplib.SMTPRecipientsRefused({"a@example.org": (550, b"no such user")})


@pytest.mark.parametrize(
    ("written", "sent"),
    [("Wir danken.", "wir danken."), ("Ihr Geld", "Ihr Geld"), ("Wirth zahlt", "Wirth zahlt")],
)
def test_a_german_mail_goes_on_in_lower_case_after_the_greeting(written, sent):
    mail = outbox.queue(Note(subject="Hallo", paragraphs=[written, "Wir grüßen."]), to=TO)
    assert f",\n\n{sent}\n\nWir grüßen." in mail.text
    assert f"<p>{sent}</p>" in mail.html


def test_a_task_that_runs_twice_sends_once(mailoutbox):
    mail = outbox.queue(NOTE, to=TO)
    tasks.send(mail.pk)
    tasks.send(mail.pk)
    assert [sent.extra_headers["Message-ID"] for sent in mailoutbox] == [mail.message_id]


def test_the_sweep_finds_a_mail_whose_task_was_lost(mailoutbox, django_capture_on_commit_callbacks):
    outbox.queue(NOTE, to=TO)
    with django_capture_on_commit_callbacks(execute=True):
        tasks.sweep()
    assert len(mailoutbox) == 1


def test_a_mail_is_tried_again_and_staff_are_told_until_it_goes(settings, mailoutbox):
    mail, working = outbox.queue(NOTE, to=TO), settings.EMAIL_BACKEND
    settings.EMAIL_BACKEND = f"{__name__}.Down"
    for hours in range(3):
        sending.send(mail.pk, now=timezone.now() + timedelta(hours=hours))
        assert ["no server" in item.cause for item in work("mail")] == [True]
    settings.EMAIL_BACKEND = working
    sending.send(mail.pk, now=timezone.now() + timedelta(hours=3))
    assert (len(mailoutbox), work("mail")) == (1, [])


def test_a_refused_address_goes_to_staff_at_once(settings):
    settings.EMAIL_BACKEND = f"{__name__}.Refusing"
    tasks.send(outbox.queue(NOTE, to=TO).pk)
    assert (Mail.objects.get().due_at, len(work("mail"))) == (None, 1)


def test_a_secret_link_is_not_kept_once_it_is_sent(mailoutbox):
    note = Note(
        subject="x", paragraphs=[], link=Link("Los", "https://x.example/s3cret"), is_secret=True
    )
    tasks.send(outbox.queue(note, to=TO).pk)
    assert "s3cret" in mailoutbox[0].body
    assert (Mail.objects.get().text, Mail.objects.get().html) == ("", "")


def test_without_a_server_a_mail_is_one_eml_file_and_a_line_break_adds_no_header(
    settings, tmp_path
):
    settings.EMAIL_BACKEND, settings.MAIL_DIR = "portal.documents.eml.EmlBackend", tmp_path
    tasks.send(outbox.queue(Note(subject="a\nBcc: b@example.org", paragraphs=[]), to=TO).pk)
    (file,) = tmp_path.iterdir()
    message = message_from_bytes(file.read_bytes())
    assert (file.suffix, message["Subject"], message["Bcc"]) == (
        ".eml",
        "a Bcc: b@example.org",
        None,
    )


def test_waiting_letters_merge_into_one_pdf_in_which_each_starts_a_sheet():
    for subject in ("Erster", "Zweiter"):
        printing.queue(
            issuing.issue_letter(Note(subject=subject, paragraphs=[]), to=TO, today=TODAY)
        )
    batch = printing.merge_waiting(by_id=None)
    with printing.default_storage.open(batch.path) as file:
        pages = [page.extract_text() for page in PdfReader(io.BytesIO(file.read())).pages]
    assert ("Erster" in pages[0], pages[1], "Zweiter" in pages[2]) == (True, "", True)
    with pytest.raises(Refusal, match="No letters"):
        printing.merge_waiting(by_id=None)
