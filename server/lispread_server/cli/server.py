"""`lispread server`."""

import argparse
import sys

from lispread_server.lsp.server import serve


def run(_: argparse.Namespace) -> int:
    if sys.stdin.isatty():
        print("lispread: waiting for an editor on standard input; Ctrl-C stops", file=sys.stderr)
    return serve()
