"""The notation for what a form binds and uses. It is a pattern for what follows the head.

Scopes
    new        open a scope; the terms after it stand in that     body   `new`, then the rest in it
    macro      as `new`, for code that runs while expanding       module, submodule   a name
    apart      as `new`, but beside the present scope, whose names it does not see
    new:block, and likewise `macro` and `apart`: it is also a block that has the name last bound
    members    as `new`, for names that belong to the one just defined, such as a signature's
    within     a name whose members come into scope               escape   out of a template
    declares   the form imports or exports, which the dialect's module system reads
Code
    expr       an expression          form     one that may define names for the present scope
    outer      in the form's scope    prior    in the scope before the last `new`
    late       in the last scope that the form opens              template   a macro's output
Names
    var:KIND   binds in the present scope     def, def:KIND   the same, or globally in Common Lisp
    use:KIND   refers to a name               literal         a name that patterns do not bind
    def:KIND,published, use:published         other code knows the name by its spelling
    def:KIND,imported                         it names an import, which `(old new)` would rename
    var:sorted,A,B   binds only `sort_1`, a member that is a sort, A or B, as Redex's patterns do
    field      a name for `makes`             conc            the prefix for `makes`
    makes:T    defines T, with %n for the last name defined, %f for the field, %p for the prefix
Data
    any  symbol  keyword  datum (which is quoted)   quasi:RULE, vector:RULE   with parts for RULE
    'a,b       one of these words             if:TEXT, unless:TEXT   by whether the form holds TEXT
    second:WORD   at the start of a list, that this word is its second element
Structure
    (...)  a list     [...]  a list whose scopes end with it     {a | b}  the first that can start
    inference:RULE   premises and a conclusion, whose parts go to the choices of RULE by mode
    *  ?   any number, optional               <name>  one of the dialect's `scope_rules`

What a pattern leaves over is an expression. An ellipsis or a splice may stand anywhere.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Final

# Terms that take no element.
NEW: Final = 0
MACRO: Final = 1
APART: Final = 2
MEMBERS: Final = 3
ESCAPE: Final = 4
SECOND: Final = 5
DECLARES: Final = 6
MAKES: Final = 7
IF: Final = 8
UNLESS: Final = 9
BODY: Final = 10
CHOICE: Final = 11
# Terms that take any element.
EXPR: Final = 12
FORM: Final = 13
OUTER: Final = 14
PRIOR: Final = 15
LATE: Final = 16
TEMPLATE: Final = 17
ANY: Final = 18
DATUM: Final = 19
MODULE: Final = 20
SUBMODULE: Final = 21
CONC: Final = 22
# Terms that take a symbol.
VAR: Final = 23
DEF: Final = 24
USE: Final = 25
LITERAL: Final = 26
FIELD: Final = 27
WITHIN: Final = 28
SYMBOL: Final = 29
# The rest.
KEYWORD: Final = 30
WORD: Final = 31
QUASI: Final = 32
VECTOR: Final = 33
INFERENCE: Final = 34
LIST: Final = 35
CLOSED_LIST: Final = 36

_OPERATIONS: Final = """new macro apart members escape second declares makes if unless body choice
    expr form outer prior late template any datum module submodule conc var def use literal field
    within symbol keyword word quasi vector inference""".split()
_REST: Final = r"[^\s(){}\[\]|]+"
_MARK: Final = re.compile(rf"<[\w-]+>|'{_REST}|[a-z]+(?::{_REST})?|\S")
_CLOSERS: Final = {"(": ")", "[": "]", "{": "}"}


class Term:
    __slots__ = ("argument", "choices", "operation", "optional", "repeats", "words")

    def __init__(self, operation: int, argument: str, choices: list[list[Term]]) -> None:
        self.operation = operation
        self.argument = argument
        self.choices = choices  # the sequences that it may hold
        self.optional = False
        self.repeats = False
        self.words = frozenset(argument.split(",") if operation == WORD else [])


class Rule:
    """A form's whole pattern."""

    __slots__ = ("binds", "defines", "splices", "terms")

    def __init__(self, terms: list[Term]) -> None:
        self.terms = terms
        found = _operations_in(terms)
        self.binds = DEF in found or VAR in found
        # Whether the form has a say outside itself, and whether its inner forms have.
        self.splices = FORM in found or MODULE in found or SUBMODULE in found
        self.defines = self.splices or DEF in found or DECLARES in found


def _operations_in(terms: list[Term]) -> set[int]:
    found: set[int] = set()
    seen: set[int] = set()
    pending = terms.copy()
    while pending:
        term = pending.pop()
        found.add(term.operation)
        for sequence in term.choices:
            if id(sequence) not in seen:
                seen.add(id(sequence))
                pending += sequence
    return found


class Notation:
    """A dialect's patterns, parsed on first use."""

    __slots__ = ("_named", "_rules", "_sources")

    def __init__(self, sources: Mapping[str, str]) -> None:
        self._sources = sources
        self._named: dict[str, list[list[Term]]] = {}
        self._rules: dict[str, Rule] = {}

    def rule(self, source: str) -> Rule:
        if source not in self._rules:
            choices = self._parse(source)
            self._rules[source] = Rule([Term(CHOICE, "", choices)] if choices[1:] else choices[0])
        return self._rules[source]

    def _parse(self, source: str) -> list[list[Term]]:
        return self._choices(_MARK.findall(source)[::-1], "")

    def _by_name(self, name: str) -> list[list[Term]]:
        if name not in self._named:
            self._named[name] = []  # filled in place, since it may refer to itself
            self._named[name].extend(self._parse(self._sources[name]))
        return self._named[name]

    def _choices(self, marks: list[str], closer: str) -> list[list[Term]]:
        """Takes its marks off the end of `marks`, which is reversed."""
        choices: list[list[Term]] = [[]]
        while marks:
            mark = marks.pop()
            if mark == closer:
                return choices
            if mark == "|":
                choices.append([])
            elif mark == "*" or mark == "?":
                choices[-1][-1].optional = True
                choices[-1][-1].repeats = mark == "*"
            else:
                choices[-1].append(self._term(mark, marks))
        if closer:
            raise ValueError(f"a `{closer}` is missing in a scope's pattern")
        return choices

    def _term(self, mark: str, marks: list[str]) -> Term:
        if mark in _CLOSERS:
            operation = LIST if mark == "(" else CLOSED_LIST if mark == "[" else CHOICE
            return Term(operation, "", self._choices(marks, _CLOSERS[mark]))
        if mark.startswith("<"):
            return Term(CHOICE, "", self._by_name(mark[1:-1]))
        if mark.startswith("'"):
            return Term(WORD, mark[1:], [])
        name, _, argument = mark.partition(":")
        operation = _OPERATIONS.index(name)
        if operation != MAKES and argument.endswith(("*", "?")):
            marks.append(argument[-1])
            argument = argument[:-1]
        has_rule = argument != "" and operation in (QUASI, VECTOR, INFERENCE)
        return Term(operation, argument, self._by_name(argument) if has_rule else [])
