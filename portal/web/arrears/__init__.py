"""What is overdue, and the ways out: a payment plan, or a report of hardship."""
