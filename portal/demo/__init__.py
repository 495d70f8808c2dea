"""A fictional supplier and its customers."""
