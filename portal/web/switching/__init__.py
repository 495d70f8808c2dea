"""A change of tariff, and changes that the supplier announces."""
