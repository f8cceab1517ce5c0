"""`lispread server`."""

import argparse
import sys

from lispread_server.lsp.server import serve
from lispread_server.project.sources import UnusableError


def run(_: argparse.Namespace) -> int:
    if sys.stdin is None:
        raise UnusableError("standard input is closed")
    if sys.stdin.isatty():
        print("lispread: waiting for an editor on standard input; Ctrl-C stops", file=sys.stderr)
    return serve()
