"""Step 1: slips in the marks that hide text from the reader."""
