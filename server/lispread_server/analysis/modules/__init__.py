"""Modules that import and export by name, as Racket's and Scheme's do.

`transfers` says how names are picked and renamed on their way, `declarations` reads a file's
modules, and `linking` follows a name from one to the next.
"""
