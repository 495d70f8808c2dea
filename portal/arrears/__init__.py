"""Reminders, interest, payment plans, disconnection and security."""
