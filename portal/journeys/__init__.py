"""Processes that span packages."""
