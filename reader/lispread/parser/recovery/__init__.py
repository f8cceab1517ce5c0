"""Finding the slip in a text whose brackets or quotes do not pair up.

`search` drives it. `evidence` finds the lines worth a look, `skeleton` flattens the tree around
them, `brackets` lists the small edits there, and `scoring` ranks them. `quotes` does the same for
strings and comments. `restore` turns the repaired tree into one of the original text.
"""
