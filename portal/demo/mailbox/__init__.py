"""Shows the mails that the demo would have sent."""
