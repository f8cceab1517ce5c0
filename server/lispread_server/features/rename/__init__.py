"""Renaming. It is an edit, so it proves itself.

`target` says what is renamed, `sweep` judges every place that spells it, and `proof` makes the
edits in memory and checks that each name still means what it meant. `plan` runs the three.
"""
