"""The first page: the worklist, the main actions, and what a new installation lacks."""
