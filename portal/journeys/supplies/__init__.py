"""Ends a supply, brings it back, or passes it on along a chain of contracts."""
