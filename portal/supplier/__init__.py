"""The operator: identity, legal texts, grid areas, fuel mix and the staff worklist."""
