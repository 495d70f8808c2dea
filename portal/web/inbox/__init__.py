"""Every document that a customer was sent."""
