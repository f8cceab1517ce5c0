"""What a form's grammar says of names, as terms for the binder.

The binder is tolerant: it chooses by the next element alone, passes over a term that does not fit,
and takes what is left for expressions. An ellipsis or a splice may stand anywhere.
"""

from __future__ import annotations

from typing import Final

from lispread.tooling import kinds, notation

# Terms that take no element.
NEW: Final = 0
MACRO: Final = 1
APART: Final = 2
MEMBERS: Final = 3
ESCAPE: Final = 4
SECOND: Final = 5
HAS: Final = 6
DECLARES: Final = 7
MAKES: Final = 8
IF: Final = 9
UNLESS: Final = 10
BODY: Final = 11
CHOICE: Final = 12
# Terms that take any element.
EXPR: Final = 13
FORM: Final = 14
OUTER: Final = 15
PRIOR: Final = 16
LATE: Final = 17
TEMPLATE: Final = 18
ANY: Final = 19
DATUM: Final = 20
MESSAGE: Final = 21
MODULE: Final = 22
SUBMODULE: Final = 23
CONC: Final = 24
# Terms that take a symbol.
VAR: Final = 25
DEF: Final = 26
USE: Final = 27
LITERAL: Final = 28
FIELD: Final = 29
WITHIN: Final = 30
SYMBOL: Final = 31
# The rest.
ATOM: Final = 32
WORD: Final = 33
QUASI: Final = 34
VECTOR: Final = 35
COMPOUND: Final = 36
INFERENCE: Final = 37
LIST: Final = 38
CLOSED_LIST: Final = 39

ATOMS: Final = {"keyword": kinds.KEYWORD, "string": kinds.STRING, "number": kinds.NUMBER}
# Lints keep out of a role that is written with this before it.
UNCHECKED: Final = "unchecked-"
_ROLES: Final = {
    "expr": (EXPR, ""),
    "variable": (USE, ""),  # an expression that is a name
    "assigned-variable": (EXPR, ""),
    "place": (EXPR, ""),  # an expression that is assigned to
    "form": (FORM, ""),  # it may define names for the present scope
    "body": (BODY, ""),  # the remaining forms, in a new scope; the last is an expression
    "definition-or-expr": (BODY, ""),  # the same, but the last may be a definition
    "outer-expr": (OUTER, ""),  # in the scope around the form
    "prior-expr": (PRIOR, ""),  # in the scope before the last new one
    "inner-expr": (LATE, ""),  # in the last scope that the form opens
    "compound-form": (COMPOUND, ""),  # such an expression that is a list
    "template": (TEMPLATE, ""),  # a macro's output
    "any": (ANY, ""),
    "datum": (DATUM, ""),  # quoted
    "quasiquoted-datum": (QUASI, ""),
    "symbol": (SYMBOL, ""),
    "message": (MESSAGE, ""),  # the name of a method, of whichever class
    "argument-name": (ANY, ""),
    "name": (USE, ""),
    "called-name": (USE, "function"),  # a function that must exist
    "exported-name": (USE, ""),  # a name that must exist
    "published-name": (USE, "published"),  # other code knows it by its spelling
    "defined-name": (DEF, ""),  # of the kind that the form defines
    "published-definition": (DEF, ",published"),
    "local-variable": (VAR, ""),
    "ignorable-variable": (VAR, ""),  # it need not be used
    "ignorable-parameter": (VAR, "parameter"),
    "accumulator": (VAR, ""),  # the same, and some versions let the whole form see it
    "local-or-unquoted-variable": (VAR, "variable"),
    "type-parameter": (VAR, "type,ahead"),  # for the next scope that the form opens
    "match-variable": (VAR, "matched"),
    "pattern-variable": (VAR, "pattern"),  # of a macro
    "annotated-variable": (VAR, "annotated"),  # the same, perhaps with a class, as in `x:id`
    "literal-id": (LITERAL, ""),  # a name that patterns do not bind
    "field-id": (FIELD, ""),  # FIELD in `<defines ...>`
    "accessor-prefix": (CONC, ""),  # PREFIX there
    "opened-name": (WITHIN, ""),  # its members come into scope
    "module-id": (MODULE, ""),
    "submodule-id": (SUBMODULE, ""),  # it sees the module around it
}
# Besides: `local-KIND` binds a name in the present scope, and `KIND-name` refers to one.
# `defined-KIND` binds it where the dialect puts definitions. So do `published-KIND`, and
# `imported-KIND`, which also names an import that `(old new)` would rename.
_BINDERS: Final = {
    "local": (VAR, ""),
    "defined": (DEF, ""),
    "published": (DEF, ",published"),
    "imported": (DEF, ",imported"),
}
# A block has the name that was last bound.
_REMARKS: Final = {
    "new scope": (NEW, ""),
    "scope of a negation": (APART, "negation"),  # only names that are not yet bound are its own
    "new block": (NEW, "block"),
    "new scope at expansion time": (MACRO, ""),
    "new block at expansion time": (MACRO, "block"),
    "separate scope": (APART, ""),  # it does not see the present one
    "separate block": (APART, "block"),
    "scope of its members": (MEMBERS, ""),  # of the name just defined
    "outside the template": (ESCAPE, ""),
    "imports or exports": (DECLARES, ""),  # the dialect's module system reads the form
}
_OPEN_REMARKS: Final = {
    "defines ": MAKES,  # a name made of NAME, which was last defined, FIELD and PREFIX
    "if the form has ": IF,
    "unless the form has ": UNLESS,
    "if the second is ": SECOND,  # this and the next start a list, and speak of its elements
    "if it has ": HAS,
}
_END_SCOPE: Final = "end scope"  # last in a list: the scopes that were opened in it end
# These say only what is valid.
_IDLE_REMARKS: Final = ("only in ", "must be last", _END_SCOPE)


class Term:
    __slots__ = ("argument", "choices", "operation", "optional", "repeats", "words")

    def __init__(self, operation: int, argument: str, choices: list[list[Term]]) -> None:
        self.operation = operation
        self.argument = argument
        self.choices = choices  # the sequences that it may hold
        self.optional = False
        self.repeats = False
        self.words: frozenset[str] = frozenset()


class Rule:
    """A form's whole pattern."""

    __slots__ = ("binds", "defines", "splices", "ways")

    def __init__(self, ways: list[list[Term]]) -> None:
        self.ways = ways
        found = _operations_in([term for way in ways for term in way])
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


class Rules:
    """A dialect's, each made on first use."""

    __slots__ = ("_grammars", "_made", "_rules")

    def __init__(self, grammars: notation.Grammars) -> None:
        self._grammars = grammars
        self._made: dict[int, list[list[Term]]] = {}
        self._rules: dict[str, Rule] = {}

    def of(self, grammar: str) -> Rule:
        if grammar not in self._rules:
            self._rules[grammar] = Rule(self._choices(self._grammars.form(grammar)))
        return self._rules[grammar]

    def _choices(self, choices: list[list[notation.Piece]]) -> list[list[Term]]:
        if id(choices) not in self._made:
            made = self._made[id(choices)] = []  # filled in place, since it may refer to itself
            for sequence in choices:
                made.append([self._term(each) for each in sequence if not _is_idle(each)])
        return self._made[id(choices)]

    def _term(self, piece: notation.Piece) -> Term:
        term = self._single(piece)
        if term.operation != BODY:
            term.optional = piece.optional or piece.repeats
            term.repeats = piece.repeats
        return term

    def _single(self, piece: notation.Piece) -> Term:
        kind = piece.kind
        if kind == notation.ROLE:
            return self._role(piece.name)
        if kind == notation.REMARK:
            return _remark(piece.name)
        if kind == notation.WORD:
            term = Term(WORD, "", [])
            term.words = frozenset(piece.words)
            return term
        if kind == notation.GROUP:
            return Term(CHOICE, "", self._choices(piece.choices))
        if kind == notation.LIST:
            ends = any([each.name == _END_SCOPE for each in piece.choices[-1][-1:]])
            return Term(CLOSED_LIST if ends else LIST, "", self._choices(piece.choices))
        inner = self._choices(piece.choices[0][0].choices)
        return Term(VECTOR if kind == notation.VECTOR else QUASI, "", inner)

    def _role(self, name: str) -> Term:
        if name == "rule-of-inference":  # premises and a conclusion, whose parts go by their modes
            return Term(INFERENCE, "", self._choices(self._grammars.rule("part-by-mode")))
        if name == "local-nonterminal":  # only `sort_1`, or the name of a sort, is bound
            words = self._grammars.rule("built-in-nonterminal")[0][0].words
            return Term(VAR, ",".join(["sorted", *words]), [])
        operation, argument = meaning_of(name)
        return Term(operation, argument, [])


def meaning_of(role: str) -> tuple[int, str]:
    role = role.removeprefix(UNCHECKED)
    if role in ATOMS:
        return ATOM, role
    if role in _ROLES:
        return _ROLES[role]
    first, _, rest = role.partition("-")
    if first in _BINDERS:
        return _BINDERS[first][0], rest + _BINDERS[first][1]
    if rest != "name":
        raise ValueError(f"`{role}` is neither a rule nor a role")
    return USE, first


def _is_idle(piece: notation.Piece) -> bool:
    """The binder sees no dots."""
    is_remark = piece.kind == notation.REMARK and piece.name.startswith(_IDLE_REMARKS)
    return bool(is_remark or piece.kind == notation.DOT)


def _remark(text: str) -> Term:
    for start, operation in _OPEN_REMARKS.items():
        if text.startswith(start):
            rest = text[len(start) :].replace("NAME", "%n").replace("FIELD", "%f")
            return Term(operation, rest.replace("PREFIX", "%p"), [])
    return Term(_REMARKS[text][0], _REMARKS[text][1], [])
