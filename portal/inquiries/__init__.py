"""Customers' requests, complaints and disputes."""
