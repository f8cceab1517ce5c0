"""Trees to values, and values to text."""
