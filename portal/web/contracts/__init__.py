"""A contract's prices, terms, fees and instalments."""
