"""PDFs, the mail outbox and the print queue. Knows addressees, not customers."""
