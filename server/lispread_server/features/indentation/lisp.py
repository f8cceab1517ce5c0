"""The indentation of SLIME, with its default settings.

A rule gives each argument's indentation in turn. A number is the distance from the opener, `-`
aligns as in a call, `args` is a lambda list, `body` a body, and `(n ...)` a list at `n` with a rule
for all its own elements. After a step, `*` repeats it. `method`, `loop`, `tags` and `do-tags` are
for the forms of those names.
"""

from __future__ import annotations

import re
from typing import Final

from lispread.tooling import kinds
from lispread_server.features.indentation.emacs import EmacsStyle
from lispread_server.features.indentation.levels import Element, Level
from lispread_server.features.indentation.loops import loop_column

_LOOK_BACK: Final = 6  # how many lists around a line may have a say
_LONGEST_LIST: Final = 200  # that is searched for a keyword to align with
_DEFINITION: Final = "4 args body"
_WORD: Final = re.compile(r"[()]|[^\s()]+")
_BODY_MACRO: Final = re.compile(r"(?:with|without|do)-")
_DEFINER: Final = re.compile(r"def(?!ault|inition|iner)")
_TAGS: Final = {"tags": 3, "do-tags": 2}


class Step:
    """The rule for one argument, and for its elements if it is a list."""

    __slots__ = ("inner", "is_list", "repeats", "word")

    def __init__(self, word: str, inner: list[Step], is_list: bool) -> None:
        self.word = word
        self.inner = inner
        self.is_list = is_list
        self.repeats = word == "body" or word in _TAGS


def _steps(words: list[str]) -> list[Step]:
    """Takes its words off the end of `words`, which is reversed."""
    found: list[Step] = []
    while words:
        word = words.pop()
        if word == ")":
            break
        if word == "*":
            found[-1].repeats = True
        else:
            found.append(
                Step(words.pop(), _steps(words), True) if word == "(" else Step(word, [], False)
            )
    return found


_PARSED: Final[dict[str, list[Step]]] = {}


def _parsed(rule: str) -> list[Step]:
    if rule not in _PARSED:
        _PARSED[rule] = _steps(_WORD.findall(rule)[::-1])
    return _PARSED[rule]


def _in_lambda_list(level: Level, first: Element | None) -> int:
    """A parameter stands two columns past the last marker, such as `&key`."""
    if first is None or not first.key.startswith("&"):
        for element in level.elements[:-_LONGEST_LIST:-1]:
            if element.key.startswith("&"):
                return element.column + 2
    return level.elements[0].column if level.elements else level.column + 1


def _is_keyword(element: Element) -> bool:
    return element.key.startswith(":")


def _keyword_column(level: Level, first: Element | None) -> int:
    """That of the earliest keyword that is a whole number of pairs before a line's own, or -1."""
    found = -1
    is_row = len(level.elements) > 1 and all(
        [_is_keyword(e) for e in level.elements[:_LONGEST_LIST]]
    )
    if first is not None and _is_keyword(first) and not is_row:  # a row of them has no pairs
        for element in level.elements[-2:-_LONGEST_LIST:-2]:
            found = element.column if _is_keyword(element) else found
    return found


def _qualifiers(method: Level) -> int:
    first = 1 if method.head().startswith(":") else 2
    count = first
    while count < min(len(method.elements), 8) and not method.elements[count].node.children:
        count += 1
    return count - 1


class CommonLisp(EmacsStyle):
    __slots__ = ()

    def rule_for_count(self, count: int) -> str:
        return "4 " * count + "body"

    def _follow(
        self, steps: list[Step], path: list[int], levels: list[Level], first: Element | None
    ) -> int:
        """`path` gives the line's place in each list, outermost first."""
        level = levels[-1]
        for depth in range(len(path)):
            index = max(path[depth] - (depth == 0), 0)
            if not steps or (index >= len(steps) and not steps[-1].repeats):
                break
            step = steps[min(index, len(steps) - 1)]
            below = len(path) - 1 - depth
            if step.word == "args" and below:
                is_value = below > 2 or (below == 2 and len(level.elements) == 1)
                is_default = is_value and _follows_marker(levels[-below])
                return self.call_column(level) if is_default else _in_lambda_list(level, first)
            if not below:
                return self._own_line(step, index >= len(steps), level, first)
            if not step.is_list:
                break
            steps = step.inner
        return self.call_column(level)

    def _own_line(self, step: Step, is_repeat: bool, level: Level, first: Element | None) -> int:
        is_word = first is not None and not first.node.children
        if step.word in _TAGS:
            return level.column + (1 if is_word else _TAGS[step.word])
        if step.word == "body" or (step.word == "args" and is_word):
            return level.column + 2
        if step.word == "-" or (is_repeat and not (step.is_list and is_word)):
            return self.call_column(level)
        return level.column + (4 if step.word == "args" else int(step.word))

    def column(self, levels: list[Level], first: Element | None) -> int:
        level = levels[-1]
        path: list[int] = []
        guess = -1
        for around in levels[: -_LOOK_BACK - 1 : -1]:
            path.insert(0, len(around.elements) - (around is not level))
            if around.mark.endswith("#") or (around.mark.endswith("'") and around.mark != "#'"):
                return level.column + 1
            name = around.head()
            rule = self.rules.get(name, "")
            if not rule and around is level:
                if _DEFINER.match(name):
                    guess = self._follow(_parsed(_DEFINITION), path, levels, first)
                elif _BODY_MACRO.match(name):
                    rule = "args body"
            if rule == "loop":
                if around is level:
                    return loop_column(level, first, self.text)
                break
            if rule:
                rule = "4 " * _qualifiers(around) + "args body" if rule == "method" else rule
                found = self._follow(_parsed(rule), path, levels, first)
                return guess if guess >= 0 and found == self.call_column(level) else found
            if (
                around is level
                and guess < 0
                and (aligned := self._by_neighbours(level, first)) >= 0
            ):
                return aligned
        else:
            elements = level.elements
            if guess < 0 and len(elements) > 1:
                return elements[elements[1].line == level.line].column
        return guess if guess >= 0 else self.call_column(level)

    def _by_neighbours(self, level: Level, first: Element | None) -> int:
        keyword = _keyword_column(level, first)
        if keyword < 0 and level.elements and level.elements[-1].node.kind == kinds.CONDITIONAL:
            return level.elements[-1].column
        return keyword


def _follows_marker(parameters: Level) -> bool:
    return any([each.key in ("&key", "&optional", "&aux") for each in parameters.elements])
