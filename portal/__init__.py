"""Customer portal and billing for German municipal electricity suppliers."""
