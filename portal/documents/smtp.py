"""The mail backend for a real server."""

import smtplib
from typing import Any

from django.core.mail.backends import smtp

# A server that is slow to confirm has often taken the mail, so giving up early sends it twice
# (RFC 5321, 4.5.3.2.6).
TIMEOUTS_TO_CONFIRM = 20


class Patient(smtplib.SMTP):
    def data(self, msg: Any) -> tuple[int, bytes]:
        assert self.sock is not None  # the server has just accepted the recipient
        self.sock.settimeout(self.timeout * TIMEOUTS_TO_CONFIRM)
        try:
            return super().data(msg)
        finally:
            if self.sock:
                self.sock.settimeout(self.timeout)


class PatientOverTls(Patient, smtplib.SMTP_SSL):
    pass


class SmtpBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return PatientOverTls if self.use_ssl else Patient
