"""A supply's readings, and the form that reports one."""
