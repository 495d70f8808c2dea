"""Load curves, day by day: measured ones, and the shapes that stand in for them."""
