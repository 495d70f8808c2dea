"""The staff's logins, and the record of what they did."""
