"""Messages to grid operators and old suppliers."""
