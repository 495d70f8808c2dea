"""The outbox, documents and the print queue."""
