"""From a command's arguments to parsed files."""

import argparse
import os
import sys
from typing import NamedTuple

from lispread import Tree, parse
from lispread.parser.reading import MAX_SIZE
from lispread_server.cli.terminal import complain
from lispread_server.project import sources
from lispread_server.project.config import Config, Configs
from lispread_server.project.discovery import Discovery
from lispread_server.project.globs import Globs
from lispread_server.project.sources import Source, UnusableError

STDIN = "-"
CONFIGS = Configs()


class Input(NamedTuple):
    name: str
    source: Source
    config: Config
    tree: Tree


def open_input(path: str, arguments: argparse.Namespace) -> Input:
    name = path
    if path == STDIN:
        name = arguments.stdin_filename or "<stdin>"
        source = sources.from_stream(sys.stdin.buffer.read(MAX_SIZE + 1), name)
    else:
        source = sources.load(path)
    absolute = os.path.abspath(name)
    config = CONFIGS.for_file(absolute)
    dialect = arguments.dialect or config.dialect_for(absolute, source.text)
    return Input(name, source, config, parse(source.text, dialect, config.options))


def find_paths(arguments: argparse.Namespace) -> tuple[list[str], bool]:
    """The files to work on, and whether all were found. What was not is reported."""
    CONFIGS.forget_if_changed()
    if arguments.paths == [STDIN]:
        return [STDIN], True
    try:
        exclude = Globs(os.curdir, arguments.exclude) if arguments.exclude else None
    except ValueError as error:
        raise UnusableError(f"--exclude: {error}") from None
    paths = arguments.paths or [os.curdir]
    found = Discovery(CONFIGS, exclude).search(paths)
    for problem in found.problems:
        complain(problem)
    if not found.files and not found.problems:
        but = " that are not excluded" if found.excluded else ""
        complain(f"found no Lisp files{but} in {', '.join(paths[:5])}")
    return found.files, not found.problems
