"""Rules of indentation from Lisp text, which is read and never evaluated."""

from __future__ import annotations

import re

from lispread import Node, parse
from lispread_server.layout import ALIGN, Columns, LispRule, Rule

_OPERATOR = re.compile(
    r"(?im)^[ \t]*+\((?:[\w-]++::?)?def(macro|un|generic)\s++([^\s()]++)\s++(?=\()"
)
_LONGEST_LAMBDA_LIST = 2000
_LONGEST_SETTINGS = 1 << 20
_WORDS = {"nil": "-", "&lambda": "args", "&body": "body"}
_DEEPEST = 8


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


def of_dir_locals(text: str) -> dict[str, Rule]:
    """From each `(put 'name 'scheme-indent-function 1)` and the like."""
    found: dict[str, Rule] = {}
    for node in parse(text[:_LONGEST_SETTINGS], "common-lisp").root.walk():
        parts = [_unquoted(each) for each in _items(node)] if node.kind == "list" else []
        parts = parts[-4:]  # also in `(eval put ...)`, without the dot
        if len(parts) == 4 and parts[0].text in ("put", "function-put"):
            is_ours = parts[2].text.startswith(
                ("scheme-indent", "racket-indent", "common-lisp-indent", "sly-common")
            )
            if is_ours and (rule := _rule(parts[3])) is not None:
                found[parts[1].text] = rule
    return found
