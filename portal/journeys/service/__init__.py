"""What customers change and order for themselves."""
