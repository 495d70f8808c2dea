"""A tariff with its terms, texts, prices and fees as one JSON file."""
