"""Logins, customers, consents, bank accounts, mandates and the inbox."""
