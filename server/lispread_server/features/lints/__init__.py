"""Mistakes in text that reads. One false alarm costs more than ten misses.

`walk` finds the code that is certainly evaluated, by `matching` each form against its grammar.
`forms`, `calls`, `unbound` and `unused` judge what it met, and `slips` looks for the bracket that
would mend a finding. What differs between dialects is asked of an `analysis.compiler.Compiler`.
"""
