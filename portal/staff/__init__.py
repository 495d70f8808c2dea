"""The admin site: its first page, the customer overview and actions that start a journey."""
