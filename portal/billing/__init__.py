"""Energy bills, their corrections and the billing run."""
