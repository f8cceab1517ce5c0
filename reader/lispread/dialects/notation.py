"""Reading the grammar of a form, which is written much as in a manual.

    (_ <new scope> ([id:local-variable init:outer-expr] ...) body ...+)

`_` is the form's name. `label:part` names a part for people; the part is one of the dialect's
rules, or a role. `'word`, `#:word`, `:word`, `&word` and `.` stand for themselves. `{a | b}` is a
choice, and `x?` is optional. Square brackets show where those are usual. A remark in `<...>` takes
up no element. A choice that starts `<only in ...>` is valid only there, but names are found in it.

`shapes` draws from a grammar what recovery expects. In the server, `scopes.terms` draws what it
binds, and lists the roles and remarks; `lints.matching` holds a form against it.
"""

from __future__ import annotations

import re
from typing import Final

ROLE: Final = 0
WORD: Final = 1
REMARK: Final = 2
LIST: Final = 3
GROUP: Final = 4  # in braces, or a rule
QUASIQUOTE: Final = 5  # data, whose unquoted parts are as its one piece says
VECTOR: Final = 6
DOT: Final = 7

_TOKEN: Final = r"<[a-z][^>]*>|#\(|[(){}\[\]|`?]|[^\s(){}\[\]|?]+"
_QUALIFIERS: Final = r"^(unchecked-)?((local|defined|published|imported|outer|prior|inner)-)?"
_CLOSERS: Final = {"(": ")", "[": "]", "{": "}", "#(": ")"}


class Piece:
    __slots__ = (
        "choices", "is_square", "is_usual", "kind", "label", "name", "optional", "repeats", "words",
    )  # fmt: skip

    def __init__(self, kind: int, name: str = "", choices: Choices | None = None) -> None:
        self.kind = kind
        self.name = name  # of the role or the rule, or the text of the remark
        self.label = ""
        self.choices: Choices = [] if choices is None else choices
        self.words: tuple[str, ...] = ()
        self.optional = False
        self.repeats = False
        self.is_usual = False  # though optional
        self.is_square = False

    @property
    def title(self) -> str:
        """What people call a role or a rule."""
        if self.label or self.kind == GROUP:
            return self.label or self.name
        return re.sub(_QUALIFIERS, "", self.name).replace("definition-or-expr", "body")


Choices = list[list[Piece]]


def variant_of(sequence: list[Piece]) -> str:
    """Where alone a choice is valid, such as `Typed Racket`, or nothing if it always is."""
    first = sequence[0].name if sequence and sequence[0].kind == REMARK else ""
    return first.removeprefix("only in ") if first.startswith("only in ") else ""


def is_extension(sequence: list[Piece]) -> bool:
    return variant_of(sequence) != ""


def elements(sequence: list[Piece]) -> list[Piece]:
    """Without remarks and extensions."""
    return [each for each in sequence if each.kind != REMARK and not _is_void(each)]


def _is_void(piece: Piece) -> bool:
    return piece.kind == GROUP and all(
        is_extension(sequence) or all(each.kind == REMARK for each in sequence)
        for sequence in piece.choices
    )


class Grammars:
    """A dialect's grammars, each read on first use. `rules` has lines like `name = a | b`."""

    def __init__(self, rules: str) -> None:
        names_and_texts = re.split(r"(?m)^(\S+) += ", re.sub(r"(?m)^;;.*", "", rules))[1:]
        self.rule_texts = dict(zip(names_and_texts[::2], names_and_texts[1::2], strict=True))
        self._rules: dict[str, Choices] = {}
        self._forms: dict[str, Choices] = {}

    def form(self, source: str) -> Choices:
        """What follows the head, in each way of writing the form."""
        if source not in self._forms:
            self._forms[source] = [way[0].choices[0][1:] for way in self._read(source)]
        return self._forms[source]

    def rule(self, name: str) -> Choices:
        if name not in self._rules:
            self._rules[name] = []  # filled in place, since it may refer to itself
            self._rules[name].extend(self._read(self.rule_texts[name]))
        return self._rules[name]

    def _read(self, source: str) -> Choices:
        return self._choices(re.findall(_TOKEN, source)[::-1], "")

    def _choices(self, tokens: list[str], closer: str) -> Choices:
        """Takes its tokens off the end of `tokens`, which is reversed."""
        choices: Choices = [[]]
        while tokens:
            token, sequence = tokens.pop(), choices[-1]
            if token == closer:
                return choices
            if token == "|":
                choices.append([])
            elif token in ("?", "...", "...+"):
                sequence[-1].optional = token != "...+"
                sequence[-1].repeats = token != "?"
            elif token == "<seldom none>":
                sequence[-1].is_usual = True
            else:
                sequence.append(self._piece(token, tokens))
        if closer:
            raise ValueError(f"a `{closer}` is missing in a grammar")
        return choices

    def _piece(self, token: str, tokens: list[str]) -> Piece:
        if token in _CLOSERS:
            choices = self._choices(tokens, _CLOSERS[token])
            if token == "{" and all(_is_one_word(each) for each in choices):
                return _words(*(word for each in choices for word in each[0].words))
            piece = Piece({"{": GROUP, "#(": VECTOR}.get(token, LIST), "", choices)
            piece.is_square = token == "["
            return piece
        if token == ".":
            return Piece(DOT, ".")
        if token == "`":
            return Piece(QUASIQUOTE, "", [[self._piece(tokens.pop(), tokens)]])
        if token[0] in "'#:&":
            # A question mark after a word makes it optional, unless it is the word.
            return _words(tokens.pop() if token == "'" else token.removeprefix("'"))
        if token[0] == "<":
            return Piece(REMARK, " ".join(token[1:-1].split()))
        label, _, name = token.rpartition(":")
        is_rule = name in self.rule_texts
        piece = Piece(GROUP, name, self.rule(name)) if is_rule else Piece(ROLE, name)
        piece.label = label
        return piece


def _is_one_word(sequence: list[Piece]) -> bool:
    is_word = len(sequence) == 1 and sequence[0].kind == WORD
    return is_word and not (sequence[0].optional or sequence[0].repeats)


def _words(*words: str) -> Piece:
    piece = Piece(WORD)
    piece.words = words
    return piece


def written(piece: Piece, once: bool = False) -> str:
    """As a manual would show it, with nothing about scopes."""
    ways = [elements(each) for each in piece.choices if not is_extension(each)]
    if piece.kind == WORD:
        text = piece.words[0] if len(piece.words) == 1 else f"{{{' | '.join(piece.words)}}}"
    elif piece.name:
        text = piece.title
    else:
        ways = [way for way in ways if way] or ways
        text = " | ".join(" ".join(map(written, each)) for each in ways)
        if piece.kind in (LIST, VECTOR):
            text = f"[{text}]" if piece.is_square else f"{'#' * (piece.kind == VECTOR)}({text})"
        elif piece.kind == QUASIQUOTE:
            text = f"`{text}"
        elif len(ways) > 1 or (len(ways[0]) > 1 and (piece.optional or piece.repeats)):
            text = f"{{{text}}}"
    if once:
        return text
    if piece.repeats:
        return f"{text} ..." if piece.optional else f"{text} ...+"
    return f"{text}?" if piece.optional else text


def usage(name: str, ways: Choices) -> list[str]:
    """A line for each way of writing the form."""
    shown = (map(written, elements(way)) for way in ways if not is_extension(way))
    return [f"({' '.join([name, *parts])})" for parts in shown]
