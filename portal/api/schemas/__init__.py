"""What goes in and what comes out. The docstrings and descriptions become the OpenAPI file."""
