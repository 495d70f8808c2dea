"""A customer's change of tariff."""
