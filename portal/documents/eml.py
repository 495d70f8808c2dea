"""The mail backend without a mail server: one `.eml` file a mail."""

import hashlib
from collections.abc import Sequence

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils import timezone


class EmlBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        settings.MAIL_DIR.mkdir(exist_ok=True)
        for email in email_messages:
            message = email.message()
            mark = hashlib.sha256(message["Message-ID"].encode()).hexdigest()[:12]
            draft = settings.MAIL_DIR / f"{timezone.now():%Y%m%d-%H%M%S-%f}-{mark}.part"
            draft.write_bytes(message.as_bytes())
            draft.replace(draft.with_suffix(".eml"))
        return len(email_messages)
