"""The rules of the trade as plain Python: no Django, no clock, no input or output."""
