"""Dunning: reminders, interest, payment plans, disconnection and security."""
