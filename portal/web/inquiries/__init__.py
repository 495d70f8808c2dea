"""Requests and complaints, with their threads."""
