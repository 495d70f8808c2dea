"""Which §14a module pays: for anyone, and for customers on their own data."""
