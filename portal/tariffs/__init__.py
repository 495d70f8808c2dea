"""Tariffs, their terms and prices, passed-through charges, VAT and fees."""
