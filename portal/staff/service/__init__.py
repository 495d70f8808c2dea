"""Access codes, mandates and other things that staff do for a customer."""
