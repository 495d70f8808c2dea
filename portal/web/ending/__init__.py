"""The buttons of §§312k and 356a BGB, and what a contract's page says about its future."""
