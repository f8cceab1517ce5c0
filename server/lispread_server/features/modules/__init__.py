"""What a name means beyond its own file.

`summaries` reduces a file to its definitions, imports and exports. A dialect's vocabulary chooses
the system that links them: `racket`, `libraries` for Scheme, or `packages` for Common Lisp.
"""
