"""Common Lisp: its packages and systems. A global name is a symbol in a namespace."""
