"""Supply points, meters, devices and readings."""
