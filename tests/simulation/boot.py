"""Importing this starts Django, which the command needs before it can import any model."""

import os

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.simulation.settings"
django.setup()
