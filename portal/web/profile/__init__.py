"""Customers' own details, mandates and access codes."""
