"""Readings, quarter hours and meter exchanges, and what they do to bills."""
