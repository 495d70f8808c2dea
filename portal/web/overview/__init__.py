"""What a customer sees first: the next payment, and what to do now."""
