import os
import sys

# `python -m` puts the current folder first, and that is the project being checked.
if sys.path and sys.path[0] == os.getcwd() and not sys.flags.safe_path:
    del sys.path[0]

from lispread_server.cli.script import script

raise SystemExit(script())
