"""What grid operators and old suppliers answer to our messages."""
