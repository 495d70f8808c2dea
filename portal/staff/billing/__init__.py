"""Billing runs, held bills, bills and corrections."""
