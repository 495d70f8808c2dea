"""Orders, contracts and the versions that bind them. Builds the calculator's case."""
