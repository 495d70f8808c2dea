"""The supplier, its grid areas, legal texts and reference figures."""
