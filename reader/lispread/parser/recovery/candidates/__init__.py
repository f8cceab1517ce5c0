"""Step 3: the edits of brackets that could undo the slips."""
