"""What guards every route alike: headers, sessions, limits and the staff's second factor."""
