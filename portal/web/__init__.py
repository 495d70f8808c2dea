"""The public and the customer's pages."""
