"""`lispread fmt`."""

import argparse
import sys

from lispread.syntax.diagnostics import apply_edits
from lispread.syntax.lines import line_number
from lispread_server.cli.inputs import STDIN, find_paths, open_input
from lispread_server.cli.main import CLEAN, FAILED, FOUND
from lispread_server.cli.patches import patch
from lispread_server.cli.terminal import Progress, complain, plural, visible
from lispread_server.features.indentation.formatting import obstacle, reindent
from lispread_server.features.view import View
from lispread_server.project.sources import UnusableError, rewrite


def _format(path: str, arguments: argparse.Namespace, progress: Progress) -> tuple[int, bool]:
    """The status, and whether the file differs from its indented form."""
    given = open_input(path, arguments)
    source = given.source
    if not source.is_text:
        raise UnusableError(f"{given.name}: left alone, since it is a binary file")
    problem = obstacle(given.tree)
    edits = [] if problem else reindent(View(given.tree), given.config.indent)
    if problem:
        progress.clear()
        line = line_number(source.text, problem.start)
        complain(f"{given.name}:{line}: left alone: {problem.message} [{problem.code}]")
    if arguments.diff:
        sys.stdout.buffer.write(patch(given.name, source, edits))
    elif arguments.check:
        if edits:
            progress.clear()
            print(f"{visible(given.name)}: would be indented differently")
    elif path == STDIN:
        # Also after an error, so that an editor's filter loses nothing.
        sys.stdout.buffer.write(source.encode(apply_edits(source.text, edits)))
    elif edits:
        rewrite(path, source.encode(apply_edits(source.text, edits)))
    broken = problem is not None and problem.severity == "error"
    return FOUND if broken or (edits and (arguments.check or arguments.diff)) else CLEAN, bool(
        edits
    )


def run(arguments: argparse.Namespace) -> int:
    paths, complete = find_paths(arguments)
    progress = Progress(len(paths))
    status = CLEAN if complete else FAILED
    changed = 0
    for path in paths:
        try:
            outcome, differs = _format(path, arguments, progress)
        except UnusableError as error:
            progress.clear()
            complain(str(error))
            outcome, differs = FAILED, False
        status = max(status, outcome)
        changed += differs
        progress.advance()
    progress.clear()
    if paths and paths != [STDIN]:
        verb = "Would change" if arguments.check or arguments.diff else "Changed"
        sys.stdout.flush()
        print(f"{verb} {changed:,} of {plural(len(paths), 'file')}.", file=sys.stderr)
    return status
