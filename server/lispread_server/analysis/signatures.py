"""How a name is called. `guides.about` finds the signatures of a name in a file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

# The roles of a parameter list's words.
REQUIRED = "required"
OPTIONAL = "optional"
REST = "rest"
BODY = "body"
KEYWORD = "keyword"
MARK = "mark"  # it stands for no argument, as `&optional` does


class Parameter(NamedTuple):
    written: str
    role: str
    keyword: str = ""  # as a call spells it
    is_needed: bool = False  # for a keyword


class Signature(NamedTuple):
    parameters: tuple[Parameter, ...]
    is_pattern: bool = False  # a macro's syntax, in which a word need not be one argument
    takes_any_keyword: bool = False
    is_exact: bool = True  # whether a call that does not fit is certainly wrong

    def count(self, role: str) -> int:
        return sum(each.role == role for each in self.parameters)

    @property
    def least(self) -> int:
        return self.count(REQUIRED)

    @property
    def most(self) -> int | None:
        """Of positional arguments."""
        is_open = self.count(REST) or self.count(BODY)
        return None if is_open else self.least + self.count(OPTIONAL)

    @property
    def keywords(self) -> dict[str, Parameter]:
        return {each.keyword: each for each in self.parameters if each.role == KEYWORD}

    def label(self, name: str) -> str:
        return f"({' '.join([name, *(each.written for each in self.parameters)])})"

    def inexact(self) -> Signature:
        return self._replace(is_exact=False)

    def position(self, count: int) -> int | None:
        """The parameter that takes the positional argument which follows `count` others."""
        for index, each in enumerate(self.parameters):
            if each.role in (REST, BODY) or (each.role in (REQUIRED, OPTIONAL) and not count):
                return index
            count -= each.role in (REQUIRED, OPTIONAL)
        return None


def plain(*names: str) -> Signature:
    return Signature(tuple(Parameter(name, REQUIRED) for name in names))


def pattern(words: Sequence[str]) -> Signature:
    """Syntax as a manual or `syntax-rules` writes it."""
    found = []
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        is_repeated = after in ("...", "...+", "…") or before == "."
        is_body = word.strip("_").startswith(("body", "statement"))
        role = BODY if is_body else REST if is_repeated else REQUIRED
        found.append(Parameter(word, MARK if word in ("...", "...+", "…", ".") else role))
    return Signature(tuple(found), is_pattern=True, is_exact=False)
