"""Tariffs, terms, prices, charges, VAT and fees."""
