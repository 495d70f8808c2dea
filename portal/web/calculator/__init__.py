"""The public tariff calculator."""
