"""A route parses, calls one domain function and shows the result."""
