"""Running the site: the checks at its start, its schedule, its health and its logs."""
