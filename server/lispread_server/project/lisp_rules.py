"""Rules of indentation from Lisp text, which is read and never evaluated."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from lispread import Node, parse
from lispread_server.layout import ALIGN, Columns, LispRule, Rule

_OPERATOR = re.compile(
    r"(?im)^[ \t]*+\((?:[\w-]++::?)?def(macro|un|generic)\s++([^\s()]++)\s++(?=\()"
)
_LONGEST_LAMBDA_LIST = 2000
_LONGEST_SETTINGS = 1 << 20
_WORDS = {"nil": "-", "&lambda": "args", "&body": "body"}
_DEEPEST = 8
# The styles of the modes, and of the properties, whose names start so.
_STYLES = {
    "scheme-": ("scheme", "drracket"),
    "racket-": ("drracket",),
    "lisp-mode": ("lisp",),
    "common-lisp-": ("lisp",),
    "sly-common-": ("lisp",),
}


def _items(node: Node) -> list[Node]:
    return [each for each in node.children if each.is_datum]


def _lambda_list(text: str, start: int) -> list[Node]:
    depth = 0
    for mark in re.compile(r'"(?:[^"\\]|\\.)*+"|;.*|#\\.|[()]').finditer(
        text, start, start + _LONGEST_LAMBDA_LIST
    ):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if not depth:
            source = text[start : mark.end()]
            return (
                _items(parse(source, "common-lisp").root.children[0])
                if "&body" in source.lower()
                else []
            )
    return []


def _before_body(parameters: list[Node]) -> str | None:
    steps: list[str] = []
    skips = False
    for each in parameters:
        word = each.text.lower()
        if word == "&body":
            return " ".join([*steps, "body"])
        if not skips and not word.startswith("&"):
            inner = [part.text.lower() for part in _items(each)]
            marker = next((n for n, part in enumerate(inner) if part in ("&key", "&rest")), None)
            takes_keys = marker is not None and (marker == 0 or inner[marker] == "&key")
            steps.append(f"(4 {'1 ' * (marker or 0)}1 *)" if takes_keys else "4")
        skips = word in ("&whole", "&environment")
    return None


def of_operators(text: str) -> dict[str, Rule | None]:
    """For a macro with `&body`, what SLIME learns from the running Lisp. Others have no rule."""
    found: dict[str, Rule | None] = {}
    has_body = "&body" in text or "&BODY" in text
    for each in _OPERATOR.finditer(text):
        name, is_macro = each[2].rpartition(":")[2].lower(), each[1].lower() == "macro"
        rule = _before_body(_lambda_list(text, each.end())) if is_macro and has_body else None
        found[name] = found.get(name) if rule is None else LispRule(rule)
    return found


def _unquoted(node: Node) -> Node:
    parts = _items(node)
    is_quoted = node.kind == "quote" or (len(parts) == 2 and parts[0].text == "quote")
    return parts[-1] if is_quoted and parts else node


def _steps(specification: list[Node], depth: int) -> str:
    """Raises ValueError for what has no counterpart, such as a function."""
    words: list[str] = []
    repeats = ""
    for each in specification:
        parts = _items(each)
        if each.text == "&rest":
            repeats = " *"
        elif len(parts) > 1 and parts[0].text == "&whole" and depth < _DEEPEST:
            own = "-" if parts[1].text == "nil" else int(parts[1].text)
            words.append(f"({own} {_steps(parts[2:], depth + 1)}){repeats}")
        else:
            words.append(f"{_WORDS.get(each.text) or int(each.text)}{repeats}")
    return " ".join(words)


def _rule(value: Node) -> Rule | None:
    parts = _items(value)
    if value.text.isdecimal() and len(value.text) < 3:
        return int(value.text)
    if value.text == "defun":
        return Columns((2,))
    if value.text == "nil":
        return Columns((ALIGN,))
    if len(parts) > 1 and parts[0].text in ("as", "get"):
        return _unquoted(parts[1]).text
    try:
        return LispRule(_steps(parts, 0)) if parts else None
    except ValueError:
        return None


class DirLocal(NamedTuple):
    """A rule for a form, or else the value of one of Emacs's variables."""

    folder: str
    styles: frozenset[str]
    name: str
    rule: Rule | None
    value: str = ""

    def applies(self, path: str, style: str) -> bool:
        """`path` starts at the folder of the settings."""
        folder = PurePath(self.folder).parts
        return style in self.styles and PurePath(path).parts[: len(folder)] == folder


def _styles(word: str) -> frozenset[str]:
    """Those that a mode or a property is for."""
    if word in ("nil", "prog-mode"):
        return frozenset(style for styles in _STYLES.values() for style in styles)
    return frozenset(
        s for start, styles in _STYLES.items() if word.startswith(start) for s in styles
    )


def _tail(entry: Node) -> list[Node]:
    """What follows the first element, whether a dot is written or not."""
    parts = _items(entry)[1:]
    return (
        _items(parts[0]) if any(each.kind == "dot" for each in entry.children) and parts else parts
    )


def _of_mode(entry: Node, folder: str) -> Iterator[DirLocal]:
    styles = _styles(_items(entry)[0].text)
    for node in entry.walk():
        parts = [_unquoted(each) for each in _items(node)] if node.kind == "list" else []
        parts = parts[-4:]  # also in `(eval put ...)`, without the dot
        if len(parts) == 4 and parts[0].text in ("put", "function-put"):
            if "indent" in parts[2].text and (rule := _rule(parts[3])) is not None:
                yield DirLocal(folder, styles & _styles(parts[2].text), parts[1].text, rule)
        elif len(parts) == 2 and parts[0].text in ("indent-tabs-mode", "tab-width"):
            yield DirLocal(folder, styles, parts[0].text, None, parts[1].text)


def of_dir_locals(text: str) -> list[DirLocal]:
    """From each `(put 'name 'scheme-indent-function 1)` and the like. The later ones win."""
    data = _items(parse(text[:_LONGEST_SETTINGS], "common-lisp").root)
    found: list[DirLocal] = []
    for entry in (each for top in data[:1] for each in _items(top) if _items(each)):
        first = _items(entry)[0]
        is_folder = first.kind == "string"
        for mode in filter(_items, _tail(entry) if is_folder else [entry]):
            found += _of_mode(mode, first.text[1:-1] * is_folder)
    return sorted(found, key=lambda each: (len(each.folder), -len(each.styles)))
