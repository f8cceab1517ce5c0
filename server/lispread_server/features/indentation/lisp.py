"""The indentation of Emacs's `common-lisp-indent-function`.

A rule gives each argument's indentation in turn, and the last stands for the rest. `-` aligns as in
a call, `args` is a lambda list, `body` a body, and `(n ...)` a list at `n` with a rule for its own
elements.
"""

from __future__ import annotations

import re
from typing import Final

from lispread.tooling import kinds
from lispread_server.features.indentation.emacs import EmacsStyle, normal_column
from lispread_server.features.indentation.levels import Element, Level

_LOOK_BACK: Final = 3  # how many lists around a line may have a say
_LONGEST_LAMBDA_LIST: Final = 200
_DEFINITION: Final = "4 args body"
_WORD: Final = re.compile(r"[()]|[^\s()]+")
_BODY_MACRO: Final = re.compile(r"(?:with|without|do)-")


class Step:
    """The rule for one argument, and for its elements if it is a list."""

    __slots__ = ("inner", "word")

    def __init__(self, word: str, inner: list[Step]) -> None:
        self.word = word
        self.inner = inner


def _steps(words: list[str]) -> list[Step]:
    """Takes its words off the end of `words`, which is reversed."""
    found: list[Step] = []
    while words:
        word = words.pop()
        if word == ")":
            break
        found.append(Step(words.pop(), _steps(words)) if word == "(" else Step(word, []))
    return found


_PARSED: Final[dict[str, list[Step]]] = {}


def _parsed(rule: str) -> list[Step]:
    if rule not in _PARSED:
        _PARSED[rule] = _steps(_WORD.findall(rule)[::-1])
    return _PARSED[rule]


def _in_lambda_list(level: Level, first: Element | None) -> int:
    """A parameter stands two columns past the last marker, such as `&key`."""
    if first is None or not first.key.startswith("&"):
        for element in level.elements[:-_LONGEST_LAMBDA_LIST:-1]:
            if element.key.startswith("&"):
                return element.column + 2
    return level.column + 1


def _follow(steps: list[Step], path: list[int], level: Level, first: Element | None) -> int:
    """`path` gives the line's place in each list, outermost first."""
    for depth in range(len(path)):
        index = max(path[depth] - 1, 0)
        step = steps[min(index, len(steps) - 1)]
        repeated = index >= len(steps)
        innermost = depth == len(path) - 1
        if step.word == "tags" and innermost:
            is_tag = first is not None and not first.node.children
            return level.column + (1 if is_tag else 2 if steps[0].inner else 3)
        if step.word == "args" and depth == len(path) - 2:
            return _in_lambda_list(level, first)
        if innermost and not repeated and step.word != "-":
            offset = 2 if step.word == "body" else 4 if step.word == "args" else int(step.word)
            return level.column + offset
        if not step.inner:
            break
        steps = step.inner
    return normal_column(level)


class CommonLisp(EmacsStyle):
    __slots__ = ()

    def rule_for_count(self, count: int) -> str:
        return "4 " * count + "body"

    def column(self, levels: list[Level], first: Element | None) -> int:
        level = levels[-1]
        if level.head() == "loop" or self.rules.get(level.head()) == "loop":
            simple = len(level.elements) < 2 or level.elements[1].node.kind == kinds.LIST
            starts_with_word = len(level.elements) < 2 and first is not None and bool(first.key)
            return level.column + (1 if simple and not starts_with_word else 6)
        path: list[int] = []
        guess = -1
        for around in levels[: -_LOOK_BACK - 1 : -1]:
            path.insert(0, len(around.elements) - (around is not level))
            if around.mark.endswith("#") or (around.mark.endswith("'") and around.mark != "#'"):
                return level.column + 1
            name = around.head()
            rule = self.rules.get(name, "")
            if not rule and around is level:
                if name.startswith("def"):
                    guess = _follow(_parsed(_DEFINITION), path, level, first)
                elif _BODY_MACRO.match(name):
                    rule = "args body"
            if rule and rule != "loop":
                if rule == "method":
                    rule = "4 " * _qualifiers(around) + _DEFINITION
                found = _follow(_parsed(rule), path, level, first)
                return guess if guess >= 0 and found == normal_column(level) else found
        return guess if guess >= 0 else normal_column(level)


def _qualifiers(method: Level) -> int:
    count = 0
    while count + 2 < len(method.elements) and method.elements[count + 2].key:
        count += 1
    return min(count, 8)
