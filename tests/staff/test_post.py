import io

import pytest
from pypdf import PdfReader

from portal.demo import people
from portal.documents import printing
from portal.documents.models import Letter, Mail, PrintBatch
from portal.staff.frame.cells import url_of
from tests.staff.desk import do, words


def test_a_failed_mail_goes_to_the_corrected_address(service, supply):
    mail = Mail.objects.filter(is_secret=False).first()
    Mail.objects.update(due_at=None, error="550")
    assert people.ERIKA.email in words(service.get(url_of(Mail, "changelist"), {"state": "failed"}))
    do(service, mail, "send_again", to="right@example.org")
    assert Mail.objects.exclude(due_at=None).get().to == "right@example.org"


@pytest.mark.long
def test_waiting_letters_become_one_pdf_that_can_be_fetched_again(service, supply):
    printing.queue(supply.contract.mandate.document)
    do(service, Letter, "print")
    batch = PrintBatch.objects.get()
    first, again = (service.get(url_of(batch, "pdf", batch.pk)).getvalue() for _ in range(2))
    assert first == again
    assert supply.contract.mandate.reference in PdfReader(io.BytesIO(first)).pages[0].extract_text()
    assert "No letters are waiting" in words(service.get(url_of(Letter, "print")))
