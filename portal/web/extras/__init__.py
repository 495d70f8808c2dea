"""Billing cycle, interim bills, paper copies and the consumption history."""
