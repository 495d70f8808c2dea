"""Customers, their contracts and supplies."""
