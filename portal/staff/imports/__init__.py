"""Templates, long imports and tariff files."""
