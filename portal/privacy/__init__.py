"""Data protection: finding, handing out, locking and erasing a customer's data."""
