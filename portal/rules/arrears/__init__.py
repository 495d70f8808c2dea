"""What late payment costs, and what a supplier may do about it, and from when."""
