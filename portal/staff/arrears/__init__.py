"""Arrears: cases and their steps, payment plans, hardship, prepayment and security."""
