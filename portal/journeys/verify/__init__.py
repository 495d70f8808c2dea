"""The checks of `portal verify`, and the faults that an upgrade lists for staff."""
