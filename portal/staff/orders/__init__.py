"""Orders, and the decision on them."""
