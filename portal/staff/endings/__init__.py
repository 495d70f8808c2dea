"""Withdrawals, cancellations, moves, and other ways in which a contract ends."""
