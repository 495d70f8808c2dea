"""A customer's data as an archive, and its erasure."""
