"""Finding the slips in a text whose brackets or quotes do not pair up.

`search` drives these steps until the text reads, and `repairs` holds what they find.

1. `quotes` ends the strings and comments that swallow code.
2. `clues` finds the forms and lines worth a look, and flattens the tree around them.
3. `candidates` tries edits of the brackets there, several to a form.
4. `costs` says how odd each result looks, by the file's own style.
5. `sureness` checks the result, and says which repairs may be made unseen.
6. `wording` turns the cheapest into diagnostics, and `titles` names their fixes.

`hints` uses steps 2 to 4 on text that reads.
"""
