"""From a command's arguments to parsed files."""

import argparse
import glob
import os
import sys
from typing import NamedTuple

from lispread import Tree
from lispread.tooling import MAX_SIZE
from lispread_server.cli.terminal import complain
from lispread_server.project import sources
from lispread_server.project.config import Config, Configs
from lispread_server.project.discovery import Discovery
from lispread_server.project.identity import Identity, identify
from lispread_server.project.sources import Source, UnusableError

STDIN = "-"
CONFIGS = Configs()


class Input(NamedTuple):
    name: str
    path: str  # absolute; standard input has one in the current folder
    source: Source
    config: Config
    tree: Tree
    assumed: bool  # whether it has a name, and nothing says that it is Lisp
    passed_over: bool  # whether a search found it, and it is in another language
    excluded: bool  # only standard input can be


def _discovery(arguments: argparse.Namespace) -> Discovery:
    try:
        return Discovery(CONFIGS, arguments.exclude, arguments.only_lisp)
    except ValueError as error:
        raise UnusableError(f"--exclude: {error}") from None


def _standard_input(name: str) -> Source:
    if sys.stdin is None:
        raise UnusableError("standard input is closed")
    return sources.from_stream(sys.stdin.buffer.read(MAX_SIZE + 1), name)


def open_input(path: str, arguments: argparse.Namespace) -> Input:
    name = (arguments.stdin_filename or "<stdin>") if path == STDIN else path
    source = _standard_input(name) if path == STDIN else sources.load(path)
    absolute = os.path.abspath(name)
    config = CONFIGS.for_file(absolute)
    chosen = arguments.dialect
    identity = Identity(chosen) if chosen else identify(absolute, source.text, config)
    searches = hasattr(arguments, "exclude")
    stands_for_file = searches and path == STDIN and arguments.stdin_filename is not None
    return Input(
        name,
        absolute,
        source,
        config,
        identity.parse(source.text, config),
        identity.assumed and (path != STDIN or arguments.stdin_filename is not None),
        searches and not identity.is_ours and path not in arguments.named,
        stands_for_file and _discovery(arguments).leaves_out(absolute),
    )


def expanded(paths: list[str]) -> list[str]:
    """With `*` and `?` replaced, as Windows' shells leave that to the program."""
    found = []
    for path in paths:
        is_pattern = not os.path.lexists(path) and ("*" in path or "?" in path)
        matches = glob.glob(path.replace("[", "[[]"), recursive=True) if is_pattern else []
        found += sorted(matches) or [path]
    return found


def find_paths(arguments: argparse.Namespace) -> tuple[list[str], bool]:
    """The files to work on, and whether all were found. What was not is reported."""
    CONFIGS.forget_if_changed()
    arguments.named = {STDIN}
    if arguments.paths == [STDIN]:
        return [STDIN], True
    paths = arguments.paths or [os.curdir]
    found = _discovery(arguments).search(expanded(paths) if os.name == "nt" else paths)
    arguments.named = found.named
    for problem in found.problems:
        complain(problem)
    if not found.files and not found.problems and not arguments.only_lisp:
        but = " that are not excluded" if found.excluded else ""
        complain(f"found no Lisp files{but} in {', '.join(paths[:5])}")
    return found.files, not found.problems
