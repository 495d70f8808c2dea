"""Reporting a reading through the link in a letter or mail."""
