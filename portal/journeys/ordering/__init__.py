"""From an online order to a contract: placing it, verifying its address, and the decision."""
