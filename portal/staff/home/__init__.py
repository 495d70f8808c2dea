"""The first page: the worklist, the jobs, and what a new installation lacks."""
