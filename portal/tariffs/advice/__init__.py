"""Which §14a module is cheapest. Every figure comes from the calculator that writes the bills."""
