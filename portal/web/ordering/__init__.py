"""The order form, its summary, and the verification of its address."""
