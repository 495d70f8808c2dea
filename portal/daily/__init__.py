"""The daily job: all that falls due with time."""
