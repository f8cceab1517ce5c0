"""The strings and keywords that may name a symbol."""

from __future__ import annotations

import re
from functools import cached_property
from typing import cast

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.common_lisp.declarations import USER, Context, LispReading
from lispread_server.analysis.common_lisp.designators import DESIGNATOR, designated
from lispread_server.analysis.common_lisp.packages import Packages, Symbol
from lispread_server.analysis.expanders import calls_of
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.spelling import OTHER, SAME, Verdict, doubtful
from lispread_server.analysis.view import Span

# Each takes a symbol's name and its package, as the arguments of these numbers.
_LOOKUPS = {
    **dict.fromkeys(("find-symbol", "find-symbol*", "intern", "intern*", "ensure-symbol"), (1, 2)),
    **dict.fromkeys(("read-from-string", "safe-read-from-string", "eval-input"), (1, 99)),
    "symbol-call": (2, 1),
}
_WRAPPERS = ("string", "symbol-name", "string-upcase", "find-package")
# What these are given names a package, a module or a fresh symbol.
_NO_LOOKUPS = tuple(
    """in-package defpackage define-package find-package require provide gensym make-symbol
    make-gensym make-gensym-list""".split()
)
_CODE_IN_SYSTEMS = (":entry-point", ":perform", ":around-compile", ":class")
_QUALIFIER = re.compile(r"([\w./*+-]+)::?\Z")
_IN_A_NAME = re.compile(r"[\w*+%/<>=-]")
_FOR_PEOPLE = re.compile(r"^(?:\S+:)?def|^:|doc|error|warn|assert|check-type|format|lambda|^setf$")
_DIRECTIVE = re.compile(r"~[\d,#vV:@]*/(?:([^\s/:]+)::?)?\Z")


def _literal(file: Names, placed: Placed) -> Placed | None:
    """The string, keyword or quoted symbol that an argument is, or is the name of."""
    while file.head(placed) in _WRAPPERS and parts_of(placed)[1:]:
        placed = parts_of(placed)[1]
    is_literal = placed.node.kind in (kinds.STRING, kinds.KEYWORD, kinds.QUOTE)
    return placed if is_literal else None


class Literals:
    def __init__(self, home: Names, symbol: Symbol, space: int, is_alone: bool) -> None:
        """`is_alone` if the symbol has no meaning in another namespace."""
        self._home = home
        self._packages = cast(Packages, home.system)
        self._symbol = symbol
        self._space = space
        self._is_alone = is_alone

    def judge(self, file: Names, token: Placed, at: Span) -> Verdict:
        text = file.view.text
        directive = (
            _DIRECTIVE.search(text, token.start, at[0]) if text[at[1] : at[1] + 1] == "/" else None
        )
        if directive:
            is_ours = (
                self._is_ours(file, directive[1] or USER, at) and self._space == records.FUNCTIONS
            )
            return SAME if is_ours else OTHER
        forms = forms_around(file.view, token.start)
        qualifier = _QUALIFIER.search(text, token.start, at[0])
        is_whole = designated(token, text) == self._symbol.key or (
            qualifier is not None and (qualifier.start(), at[1]) == (token.start + 1, token.end - 1)
        )
        lookup = next((each for each in forms[:-4:-1] if file.head(each) in _LOOKUPS), None)
        if lookup is not None and (is_whole or "read" in file.head(lookup)):
            return self._judge_lookup(file, lookup, token, qualifier[1] if qualifier else "")
        if not is_whole and self._is_as_printed(file, token, at, forms):
            return doubtful("the string holds it as it is printed")
        if not is_whole or self._names_something_else(file, token, forms):
            return OTHER
        if qualifier is not None:
            if not self._is_ours(file, qualifier[1], at):
                return OTHER
            is_entry = self._keyword_before(file, token, forms) == ":entry-point"
            return (
                SAME
                if is_entry and self._space == records.FUNCTIONS
                else doubtful("the string names it")
            )
        if token.node.kind == kinds.KEYWORD and self._is_parameter:
            return OTHER
        is_symbol_like = token.node.kind == kinds.SYMBOL or (
            text[slice(*at)].isupper() and token.node.kind == kinds.STRING
        )
        if is_symbol_like or self._has_computed_lookups:
            return doubtful("code may find the symbol by this name")
        return OTHER

    def _is_as_printed(self, file: Names, token: Placed, at: Span, forms: list[Placed]) -> bool:
        """As in the output that a test expects. Documentation and messages are only for people."""
        text = file.view.text
        is_word = not _IN_A_NAME.match(text, at[0] - 1) and not _IN_A_NAME.match(text, at[1])
        if token.node.kind != kinds.STRING or not is_word or not text[slice(*at)].isupper():
            return False
        before = [
            each.source(text).lower()
            for form in forms[-1:]
            for each in parts_of(form)
            if each.end <= token.start
        ]
        is_local_function = any(
            file.head(each) in ("flet", "labels", "macrolet") for each in forms[-3:-2]
        )
        return not is_local_function and not any(map(_FOR_PEOPLE.search, before[:1] + before[-1:]))

    def _is_ours(self, file: Names, package: str, at: Span) -> bool:
        current = cast(LispReading, file.reading).current(at[0])
        return (
            self._packages.read(self._symbol.key, Context(package.lower(), current)) == self._symbol
        )

    def _judge_lookup(self, file: Names, call: Placed, token: Placed, package: str) -> Verdict:
        parts, (name_at, package_at) = parts_of(call), _LOOKUPS[file.head(call)]
        name, given = (
            _literal(file, parts[n]) if n < len(parts) else None for n in (name_at, package_at)
        )
        if given is not None and given.start <= token.start < given.end:
            return OTHER
        package = package or (designated(given, file.view.text) if given else "")
        if name is None or not name.start <= token.start < name.end or not package:
            return doubtful("code there finds a symbol by its name")
        if package == "keyword":
            return OTHER
        if not self._is_ours(file, package, (token.start, token.end)):
            is_seen = self._packages.is_seen(self._packages.real_name(package.lower()))
            return OTHER if is_seen else doubtful(f"the package `{package}` was not found")
        if file.head(call) == "symbol-call":
            return SAME if self._space == records.FUNCTIONS else OTHER
        is_name = DESIGNATOR.match(
            file.view.text, token.start, token.end
        ) and "(" not in token.source(file.view.text)
        return SAME if self._is_alone and is_name else doubtful("the symbol has other meanings too")

    def _keyword_before(self, file: Names, token: Placed, forms: list[Placed]) -> str:
        """The option that the token is under, in the outermost form."""
        earlier = [each for each in parts_of(forms[0]) if each.end <= token.start] if forms else []
        return earlier[-1].source(file.view.text).lower() if earlier else ""

    def _names_something_else(self, file: Names, token: Placed, forms: list[Placed]) -> bool:
        """A package, a system, a file, a feature, or an option at the head of a list."""
        heads = [file.head(each) for each in forms]
        if heads[:1] == ["defsystem"]:
            return self._keyword_before(file, token, forms) not in _CODE_IN_SYSTEMS
        is_option = (
            bool(forms) and token.node.kind == kinds.KEYWORD and forms[-1].start + 1 == token.start
        )
        is_quoted = any(
            each.node.kind in (kinds.QUOTE, kinds.QUASIQUOTE)
            for each in path_to(file.view.root, token.start)
        )
        return (is_option and not is_quoted) or any(head in _NO_LOOKUPS for head in heads)

    @cached_property
    def _is_parameter(self) -> bool:
        """Whether some function or class takes the keyword."""
        key = self._symbol.key
        taken = re.compile(rf"&key .*[ (]{re.escape(key)}[ )]")
        if any(map(taken.search, self._packages.standard.values())):
            return True
        if any(name.kind in ("key", "field") for _, name in self._home.everywhere(key)):
            return True
        initarg = re.compile(rf"(?i):initarg\s+:{re.escape(key)}[\s)]")
        views = map(self._home.sources.view, self._home.sources.mentioning(f" :{key} "))
        return any(view and initarg.search(view.text) for view in views)

    @cached_property
    def _has_computed_lookups(self) -> bool:
        """Whether the project finds a symbol by a name that it is given."""
        for file, call in calls_of(self._home, tuple(_LOOKUPS)):
            parts, (name_at, package_at) = parts_of(call), _LOOKUPS[file.head(call)]
            name = parts[name_at] if name_at < len(parts) else None
            is_keyword = any(
                "keyword" in each.source(file.view.text).lower() for each in parts[package_at:][:1]
            )
            is_built = name is not None and file.head(name) in ("format", "concatenate")
            if name is not None and not is_keyword and not is_built and not _literal(file, name):
                return True
        return False
