"""Scheme's tokens, as one implementation reads them or as any of them would."""

from __future__ import annotations

import re
from typing import Final

from lispread.dialects import scanning
from lispread.dialects.macro_characters import MacroCharacters
from lispread.dialects.racket.lexer import QUOTES
from lispread.dialects.scanning import CLOSERS, char_at, is_unicode_space
from lispread.dialects.scheme import dispatch, forms, literals, raw_text
from lispread.dialects.scheme import implementations as can
from lispread.dialects.scheme.implementations import Implementation
from lispread.dialects.scheme.sharps import Sharps
from lispread.dialects.words import WordMode
from lispread.options import Options
from lispread.syntax import codes, green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green
from lispread.syntax.lines import line_end, line_start

_HEX_ESCAPE: Final = re.compile(r"\\x[0-9a-fA-F]++;")
# While a word may still be a number, `#` and `|` are parts of it.
_NUMBER_LIKE: Final = re.compile(r"(?:[0-9]|[-+.](?!#))[-+./@#|0-9a-zA-Z]*+")
_NAMED_TEXT: Final = re.compile(r"&[\w:`-]*+(?:\[[^\]\n]*+\])?\{")
_STANDARD_SYMBOL: Final = re.compile(
    r"(?:[^-+.@#0-9\[\]{}]|[-+](?![0-9])|\.(?=[^0-9]))[^#\[\]{}'`,]*+"
)
# These are read by a look at text that may be far away.
_FAR_SIGHTED: Final = ("#!", "#<", "#{")
_MODES: Final[dict[tuple[Implementation, object, bool], SchemeMode]] = {}


def scheme_mode(reader: Implementation, options: Options, at_top: bool) -> SchemeMode:
    key = (reader, options.macro_characters, at_top)
    if key not in _MODES:
        _MODES[key] = SchemeMode(reader, options, at_top)
    return _MODES[key]


class SchemeMode(WordMode):
    __slots__ = ("_nested", "_openers", "at_top", "macros", "reader", "sharps")

    def __init__(self, reader: Implementation, options: Options, at_top: bool) -> None:
        self.macros = MacroCharacters(options.macro_characters)
        brackets = "(" + "[" * reader.has(can.SQUARE_BRACKETS)
        brackets += "{" * reader.has(can.CURLY_BRACKETS)
        singles = "".join([opener + CLOSERS[opener] for opener in brackets])
        delimiters = '";' + "'`,{}#" * reader.has(can.QUOTES_DELIMIT) + self.macros.delimiters
        odd = "|\\" if reader.has(can.ANY_SYMBOL) else "|\\#[]{}'`,@"
        starts = "0123456789+-.#'`," + "&" * reader.has(can.NAMED_TEXT)
        super().__init__(
            scanning.class_table(" \t\n\v\f\r", singles, delimiters, odd, starts), brackets
        )
        self.dialect = "scheme"
        self.reader = reader
        self.at_top = at_top
        self.dot_is_symbol = reader.has(can.DOT_SYMBOL)
        self.forward_labels = reader.has(can.FORWARD_LABELS)
        self.reused_labels = reader.has(can.REUSED_LABELS)
        self._nested = scheme_mode(reader, options, False) if at_top else None
        self.sharps: Sharps = (
            Sharps(reader, singles + delimiters) if self._nested is None else self._nested.sharps
        )
        self._openers: dict[str, Green] = {}

    def nested(self) -> SchemeMode:
        return self._nested or self

    def make_root(self) -> Form:
        return forms.SchemeList(kinds.ROOT, self, self, "", self.reader)

    def first_affected(self, text: str, start: int, end: int) -> int:
        """Many tokens look along their line, and a few look through the file."""
        first = line_start(text, start)
        for mark in _FAR_SIGHTED:
            found = text.find(mark, 0, first)
            first = first if found < 0 else found
        return first

    def opener(self, source: str, kind: int) -> Green:
        known = self._openers.get(source)
        if known is None:
            form: Form
            closer = CLOSERS.get(source[-1], "")
            if not closer:
                form = Form(kind, self, self.nested(), "")
            elif len(source) > 2:
                form = forms.TypedVector(kind, self, self.nested(), closer, self.reader)
                form.checked = True
            else:
                form = forms.SchemeList(kind, self, self.nested(), closer, self.reader)
            known = tokens.opener(form, len(source))
            if len(source) <= 6:
                self._openers[source] = known
        return known

    def scan(self, text: str, start: int) -> Green:
        character = text[start]
        if character in self.macros.delimiters:
            if character in self.macros.closers:
                return tokens.plain(kinds.CLOSE, 1)
            return self.macros.scan(character, self, self.nested(), text, start, start + 1)
        if character in self.brackets:
            return self.opener(character, kinds.LIST)
        if self.classes[ord(character)] == green.SINGLE:
            return tokens.plain(kinds.CLOSE, 1)
        if character == '"':
            return literals.scan_string(text, start, start + 1, kinds.STRING, self.reader)
        if character == ";":
            return scanning.line_comment(text, start)
        if character == "#":
            return dispatch.scan_dispatch(self, text, start)
        if is_unicode_space(ord(character)):
            return tokens.plain(kinds.WHITESPACE, 1)
        if character in "'`,":
            source = ",@" if text.startswith(",@", start) else character
            return self.opener(source, QUOTES[source])
        if self.is_delimited(text, start):
            return tokens.plain(kinds.SYMBOL, 1)
        named = _NAMED_TEXT.match(text, start) if self.reader.has(can.NAMED_TEXT) else None
        if named is not None:
            end = raw_text.after_named_text(text, named.end())
            return dispatch.raw(kinds.OPAQUE, text, start, named.end(), end, "}")
        return self._scan_word(text, start)

    def is_delimited(self, text: str, at: int) -> bool:
        if at >= len(text):
            return True
        code = ord(text[at])
        if code < codes.PAST_ASCII:
            return self.classes[code] <= green.DELIMITER
        return is_unicode_space(code) or text[at] in self.macros.delimiters

    def after_bar(self, text: str, at: int, starts_word: bool) -> int:
        reader = self.reader
        if not reader.has(can.BARS if starts_word else can.BARS_INSIDE):
            return at + 1
        if reader.has(can.BAR_ESCAPES):
            close = scanning.closing_mark(text, at + 1, "|")
        else:
            close = text.find("|", at + 1)
        # Many readers take a bar inside a name as a letter, as in `a|b` and `1.0|53`.
        is_letter = reader.name == can.ANY and not 0 <= close < line_end(text, at)
        is_width = text[at - 1].isdigit() and char_at(text, at + 1).isdigit()
        if not starts_word and (is_letter or is_width):
            return at + 1
        return close + 1 if close >= 0 else -1

    def after_backslash(self, text: str, at: int, faults: list[Fault]) -> int:
        reader = self.reader
        escape = _HEX_ESCAPE.match(text, at) if reader.has(can.HEX_IN_SYMBOLS) else None
        if escape is not None:
            return escape.end()
        if not reader.has(can.BACKSLASH_IN_SYMBOLS):
            return at + 1
        if char_at(text, at + 1) == "x" and reader.has(can.HEX_IN_SYMBOLS) and not reader.lenient:
            faults.append(Fault("bad-escape", at, at + 2, "\\x", "needs a code and a `;`"))
        return at + 2 if at + 1 < len(text) else -1

    def _scan_word(self, text: str, start: int) -> Green:
        faults: list[Fault] = []
        numeric = _NUMBER_LIKE.match(text, start) if self.reader.has(can.QUOTES_DELIMIT) else None
        end = self.word_end(text, start if numeric is None else numeric.end(), faults)
        word = text[start:end]
        if word == ".":
            return tokens.plain(kinds.DOT, 1)
        if word[0] in "0123456789+-." and not faults:
            problem = "" if word.isdecimal() else literals.number_problem(word, self.reader)
            if problem is not None:
                return dispatch.number(text, start, end, problem)
        if "|" in word or "\\" in word:
            return tokens.guessed(tokens.with_faults(kinds.SYMBOL, text, start, end, faults))
        if not self.reader.has(can.ANY_SYMBOL) and not _STANDARD_SYMBOL.fullmatch(word):
            faults.append(Fault("disabled-syntax", start, end, word, f"in {self.reader.name}"))
        faults += scanning.symbol_advice(word, start)
        return tokens.with_faults(kinds.SYMBOL, text, start, end, faults)
