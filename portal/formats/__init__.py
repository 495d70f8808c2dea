"""Readers and writers of files, as plain Python."""
