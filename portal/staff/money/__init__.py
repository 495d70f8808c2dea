"""Accounts, files for the bank, statements, imports and what accounting needs."""
