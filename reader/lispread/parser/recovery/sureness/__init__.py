"""Step 5: a repair is sure only if its result is plausible, whatever the search made of it."""
