"""Payments and arrears, where they reach into other packages."""
