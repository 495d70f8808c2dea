"""Logging in and the login's own settings: django-allauth in the portal's frame."""
