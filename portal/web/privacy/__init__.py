"""A customer downloads their data, or asks us to erase it."""
