"""§14a sheets, module changes, levy exemptions, quarter hours and day-ahead prices."""
