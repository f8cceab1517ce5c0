"""Arguments and exit status. Each command's module is imported only when it runs."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from lispread import __version__
from lispread.tooling import DIALECTS, IS_COMPILED
from lispread_server.cli.status import CLEAN, FAILED
from lispread_server.cli.terminal import complain, use_utf8
from lispread_server.project.sources import UnusableError

_INTERRUPTED = 130
_BROKEN_PIPE = 141
_AS_A_HOOK = ("--fix", "--hints", "--lint", "--only-lisp", "--format=json")
FORMATS = ("text", "concise", "json", "github", "sarif")


def _version() -> str:
    return f"lispread {__version__} ({'compiled' if IS_COMPILED else 'interpreted'})"


def _count(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text[:9]) <= 1024:
        raise argparse.ArgumentTypeError(f"expected a number from 1 to 1024, not {text!r}")
    return int(text)


def _formatter(prog: str) -> argparse.HelpFormatter:
    # Without a width, argparse imports three compression libraries to ask for the terminal's.
    return argparse.HelpFormatter(prog, width=80)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lispread",
        description="Find read errors in Racket, Common Lisp and Scheme, without running any code.",
        epilog="Exit status: 0 clean, 1 errors found, 2 could not do the job.",
        allow_abbrev=False,
        formatter_class=_formatter,
    )
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, summary: str, reads: str = "") -> argparse.ArgumentParser:
        sub = commands.add_parser(
            name, help=summary, description=summary, allow_abbrev=False, formatter_class=_formatter
        )
        if reads == "paths":
            about = "files and folders (default: this folder), or - for standard input"
            sub.add_argument("paths", nargs="*", metavar="PATH", help=about)
            about = "leave out what matches this .gitignore pattern; can be repeated"
            sub.add_argument("--exclude", action="append", default=[], metavar="GLOB", help=about)
            about = "pass over named files that a folder search would not take for Lisp"
            sub.add_argument("--only-lisp", action="store_true", help=about)
        elif reads:
            sub.add_argument("path", metavar="FILE", help="a file, or - for standard input")
        if reads:
            sub.add_argument("--dialect", choices=DIALECTS, help="instead of choosing by file")
            about = "the path whose dialect and settings standard input takes"
            sub.add_argument("--stdin-filename", metavar="PATH", help=about)
        return sub

    check = command("check", "report read errors", "paths")
    output = check.add_mutually_exclusive_group()
    output.add_argument("--format", choices=FORMATS, default="text", help="default: text")
    output.add_argument("--diff", action="store_true", help="print the best fixes as a patch")
    about = "apply the fixes that are sure, then report what is left; with -, a filter"
    check.add_argument("--fix", action="store_true", help=about)
    about = "also report likely slips in text that reads"
    check.add_argument("--hints", action="store_true", help=about)
    about = "also report malformed forms, wrong argument counts and unbound names"
    check.add_argument("--lint", action="store_true", help=about)
    about = "the least severity that gives status 1 (default: error)"
    check.add_argument("--fail-on", choices=("error", "warning"), default="error", help=about)
    check.add_argument("--jobs", type=_count, metavar="N", help="processes (default: one a core)")
    fmt = command("fmt", "indent files in place", "paths")
    fmt.add_argument("--check", action="store_true", help="only list the files that would change")
    fmt.add_argument("--diff", action="store_true", help="only print the changes as a patch")
    command("init", "write a lispread.toml that fits the project in this folder")
    hook = command("hook", "mend and check the file that a coding assistant has just edited")
    hook.set_defaults(**vars(check.parse_args(_AS_A_HOOK)))
    server = command("server", "run the language server")
    server.add_argument("--stdio", action="store_true", help="the default and only transport")
    server.add_argument("--clientProcessId", help=argparse.SUPPRESS)  # some clients add it
    tree = command("tree", "print a file's syntax tree", "file")
    tree.add_argument("--json", action="store_true", help="as nested JSON objects")
    command("read", "print each top-level value as `write` does", "file")
    explain = command("explain", "describe a diagnostic code, or list them all")
    explain.add_argument("code", nargs="?", metavar="CODE")
    return parser


def _run(argv: Sequence[str] | None) -> int:
    parser = _parser()
    arguments, rest = parser.parse_known_args(argv)
    takes_paths = hasattr(arguments, "paths") and arguments.command != "hook"
    if takes_paths and not any(each.startswith("-") for each in rest):
        arguments.paths += rest  # argparse takes only the first run of paths between options
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if arguments.version:
        print(_version())
        return CLEAN
    if arguments.command is None:
        parser.print_help(sys.stderr)
        return FAILED
    if "-" in getattr(arguments, "paths", ()) and len(arguments.paths) > 1:
        parser.error("- cannot be combined with other paths")

    use_utf8()
    try:
        status: int = import_module(f"lispread_server.cli.{arguments.command}").run(arguments)
    except UnusableError as error:
        complain(str(error))
        return FAILED
    sys.stdout.flush()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    if sys.stdout is None:
        print("lispread: standard output is closed", file=sys.stderr)
        return FAILED
    try:
        return _run(argv)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Whatever is still buffered would fail again when Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _BROKEN_PIPE
        problem = str(error)
    except MemoryError:
        problem = "out of memory"
    except Exception as error:  # Python's own status for it would be that of a finding
        problem = f"internal error: {error!r}"
    print(f"lispread: {problem}", file=sys.stderr)
    return FAILED
