"""Reporting a move, and what is left to do after it."""
