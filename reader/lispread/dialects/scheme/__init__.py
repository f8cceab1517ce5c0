"""R7RS and R6RS Scheme, with the common extensions."""
