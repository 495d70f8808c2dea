"""SEPA files, bank statements and matching."""
