"""JSON for the supplier's other systems and for customers' home automation: see docs/api.md."""
