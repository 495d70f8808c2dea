"""What every page stands in: header, footer, forms, error pages and legal notices."""
