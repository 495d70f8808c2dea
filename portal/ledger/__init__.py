"""Postings, open items, numbered invoices and instalment plans."""
