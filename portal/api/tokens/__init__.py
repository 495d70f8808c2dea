"""Making, checking and revoking tokens, and the pages for that."""
