"""Patterns as in `.gitignore`, relative to a folder.

Git judges each folder on the way to a file by itself. The libraries judge whole paths, and so
differ from it wherever a `!` takes something back.
"""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

_PIECE = re.compile(r"\\.|\*++|\[[!^]?+\]?+(?:\[:\w+:\]|\\.|[^\]])*+\]|.", re.S)
_SET_PIECE = re.compile(r"\[:(\w+):\]|(\\.|.)(?:-(\\.|.))?", re.S)
_TRAILING_SPACES = re.compile(r"((?:\\.|[^\\ ]| +(?=[^ ]))*+) *", re.S)
_CLASSES = {
    "alnum": "a-zA-Z0-9",
    "alpha": "a-zA-Z",
    "blank": " \t",
    "cntrl": "\0-\x1f\x7f",
    "digit": "0-9",
    "graph": "!-~",
    "lower": "a-z",
    "print": " -~",
    "punct": r"!-/:-@\[-`{-~",
    "space": " \t-\r",
    "upper": "A-Z",
    "xdigit": "0-9a-fA-F",
}
_NOTHING = "(?!)"


class _Rule(NamedTuple):
    pattern: re.Pattern[str]
    excludes: bool
    folders_only: bool


def _character_set(source: str) -> str:
    negated = source[1] in "!^"
    members = ""
    for name, first, last in _SET_PIECE.findall(source[1 + negated : -1]):
        if name and name not in _CLASSES:
            return _NOTHING
        members += _CLASSES[name] if name else re.escape(first[-1])
        if last and first[-1] < last[-1]:
            members += "-" + re.escape(last[-1])
    return f"(?!/)[{'^' * negated}{members}]"


def _one_character(piece: str) -> str:
    if piece[0] == "[":
        return _character_set(piece) if len(piece) > 2 else _NOTHING
    return "[^/]" if piece == "?" else re.escape(piece[-1])


def _name(source: str) -> str:
    """Each star but the last settles on its first match, so no pattern takes exponential time."""
    runs = [""]
    for piece in _PIECE.findall(source):
        if piece[0] == "*":
            runs.append("")
        else:
            runs[-1] += _one_character(piece)
    middle = "".join(f"(?>[^/]*?{run})" for run in runs[1:-1])
    return runs[0] + middle + (f"[^/]*{runs[-1]}" if len(runs) > 1 else "")


def _rule(line: str) -> _Rule:
    match = _TRAILING_SPACES.fullmatch(line)
    if match is None or match[1] == "!":
        raise ValueError(f"the pattern {line!r} is malformed")
    source = match[1].removeprefix("!")
    names = source.removesuffix("/").split("/")
    names = ["**", *names] if len(names) == 1 else names if names[0] else names[1:]
    expression = ""
    for index, name in enumerate(names):
        is_last = index == len(names) - 1
        if len(name) < 2 or name.strip("*"):
            expression += _name(name) + "/" * (not is_last)
        elif is_last or not expression.endswith("/)*"):
            expression += ".+" if is_last else "(?:[^/]++/)*"
    return _Rule(re.compile(expression, re.S), not line.startswith("!"), source.endswith("/"))


class Globs:
    def __init__(self, folder: str, patterns: Iterable[str], strict: bool = True) -> None:
        """Raises ValueError for a malformed pattern if `strict`. Git passes over one."""
        self._prefix = os.path.join(os.path.abspath(folder), "")
        self._rules: list[_Rule] = []
        for line in patterns:
            try:
                self._rules += [_rule(line)] if line and line[0] != "#" else []
            except ValueError:
                if strict:
                    raise

    def verdict(self, path: str, is_folder: bool = False) -> bool | None:
        """For an absolute path itself: True if it matches, False if a `!` takes it back."""
        if path.startswith(self._prefix):
            relative = path[len(self._prefix) :].replace(os.sep, "/")
            for rule in reversed(self._rules):
                if (is_folder or not rule.folders_only) and rule.pattern.fullmatch(relative):
                    return rule.excludes
        return None

    def covers(self, path: str, is_folder: bool = False) -> bool:
        """Whether the path matches, or a folder on the way to it does."""
        while len(path) > len(self._prefix):
            if self.verdict(path, is_folder):
                return True
            path, is_folder = os.path.dirname(path), True
        return False
