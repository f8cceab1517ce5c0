"""`lispread read`."""

import argparse
import sys

import lispread
from lispread.tooling import line_number
from lispread_server.cli.excerpts import headline
from lispread_server.cli.inputs import open_input
from lispread_server.cli.status import CLEAN, FAILED, FOUND
from lispread_server.cli.terminal import complain, visible
from lispread_server.project.sources import UnusableError


def run(arguments: argparse.Namespace) -> int:
    given = open_input(arguments.path, arguments)
    if not given.source.is_text:
        raise UnusableError(f"{given.name}: a binary file has no values")
    dialect, options, text = given.tree.dialect, given.config.options, given.source.text
    for doubt in given.tree.doubts:
        if doubt.code == "foreign-text" and doubt.end - doubt.start == len(text):
            raise UnusableError(f"{given.name}: no values: {doubt.reason}")
    if given.source.notice is not None and given.source.encoding == "utf-8":
        line = line_number(text, given.source.notice.start)
        complain(f"{given.name}:{line}: bytes that are not UTF-8 are read as U+FFFD [not-utf-8]")
        # Racket takes a byte that is not UTF-8 as U+FFFD.
        text = text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    try:
        values = lispread.read(text, dialect, options)
    except lispread.ReadError as error:
        for doubt in given.tree.doubts:
            if doubt.code == "unknown-encoding" and error.diagnostic.code != "merge-conflict":
                raise UnusableError(f"{given.name}: no values: {doubt.reason}") from None
        found = error.diagnostic
        place = (given.name, error.line, error.column)
        print(headline(*place, "error", found.code, found.message), file=sys.stderr)
        return FOUND if error.condition else FAILED
    for value in values:
        written = lispread.write(value, dialect, options)
        print("\n".join(map(visible, written.split("\n"))) if sys.stdout.isatty() else written)
    return CLEAN
