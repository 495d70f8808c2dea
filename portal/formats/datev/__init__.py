"""Writes DATEV's EXTF format."""
