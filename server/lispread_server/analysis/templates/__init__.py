"""What a project's own macros do with their arguments, by reading their templates.

`syntax_rules` and `backquote` turn a definition into `rules`. `probing` fills a rule's template
with marked names and asks the scope engine what became of them. `lessons` finds the macros that a
file uses. Nothing is run, and a macro that computes its output teaches little or nothing.
"""
