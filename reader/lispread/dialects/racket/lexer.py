"""Racket's default readtable, and the variations that languages and options make on it."""

from __future__ import annotations

from typing import Final

from lispread.dialects import lists, scanning
from lispread.dialects.lists import ListForm
from lispread.dialects.racket import dispatch, forms, number_values, traits
from lispread.dialects.racket.at_lexer import AtSyntax
from lispread.dialects.racket.numbers import Numeral, parse_number
from lispread.dialects.racket.strings import scan_string
from lispread.dialects.scanning import CLOSERS, char_at, is_unicode_space
from lispread.dialects.words import WordMode
from lispread.options import Options
from lispread.syntax import codes, green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green

QUOTES: Final = {
    "'": kinds.QUOTE,
    "`": kinds.QUASIQUOTE,
    ",": kinds.UNQUOTE,
    ",@": kinds.UNQUOTE_SPLICING,
    "#'": kinds.SYNTAX,
    "#`": kinds.QUASISYNTAX,
    "#,": kinds.UNSYNTAX,
    "#,@": kinds.UNSYNTAX_SPLICING,
}
_MODES: Final[dict[tuple[Options, int], RacketMode]] = {}


def racket_mode(options: Options, flags: int) -> RacketMode:
    mode = _MODES.get((options, flags))
    if mode is None:
        mode = RacketMode(options, flags)
        _MODES[options, flags] = mode
    return mode


def _classes(options: Options, flags: int) -> bytes:
    singles = "()'"
    delimiters = '",;'
    if options.square_brackets == "refused" or options.curly_braces == "refused":
        delimiters += "[]{}"
    else:
        singles += "[]{}"
    if options.accept_quasiquote:
        singles += "`"
    else:
        delimiters += "`"
    if flags & (traits.BAR_ENDS_SYMBOL | traits.COMMAND):
        delimiters += "|"
    if options.cdot and not flags & traits.NUMBERS:
        delimiters += "."
    inside = "0123456789+-.#" + ("@" if flags & traits.AT else "")
    return scanning.class_table(" \t\n\v\f\r", singles, delimiters, "|\\", inside)


class RacketMode(WordMode):
    __slots__ = ("_at_syntax", "_openers", "bar_quotes", "cdot", "flags", "options")

    def __init__(self, options: Options, flags: int) -> None:
        brackets = "(" + ("" if options.square_brackets == "refused" else "[")
        brackets += "" if options.curly_braces == "refused" else "{"
        super().__init__(_classes(options, flags), brackets)
        self.options = options
        self.flags = flags
        self.bar_quotes: bool = options.accept_bar_quote
        self.cdot: bool = options.cdot and not flags & traits.NUMBERS
        self.dot_is_symbol = self.cdot
        self._openers: dict[str, Green] = {}
        self._at_syntax: AtSyntax | None = None

    def derive(self, add: int = 0, remove: int = 0) -> RacketMode:
        """The mode for what is nested here."""
        return racket_mode(self.options, self.flags & ~(traits.LOCAL | remove) | add)

    def at_syntax(self) -> AtSyntax:
        if self._at_syntax is None:
            self._at_syntax = AtSyntax(
                self.derive(traits.COMMAND),
                self.derive(traits.COMMENT_VALUES, traits.BAR_ENDS_SYMBOL),
                self.derive(traits.BAR_ENDS_SYMBOL | traits.ESCAPE | traits.COMMENT_VALUES),
                "◊" if self.flags & traits.LOZENGE else "@",
            )
        return self._at_syntax

    def make_root(self) -> Form:
        return ListForm(kinds.ROOT, self, self, "", self.dots(False))

    def dots(self, in_list: bool) -> int:
        """Which dots a list takes, or a sequence that is not a list."""
        if self.cdot:
            return lists.JOINING_DOTS
        if not in_list or not self.options.accept_dot:
            return lists.NO_DOT
        return lists.INFIX_DOTS if self.options.accept_infix_dot else lists.PAIR_DOT

    def scan(self, text: str, start: int) -> Green:
        code = ord(text[start])
        if code >= codes.PAST_ASCII and is_unicode_space(code):
            return tokens.plain(kinds.WHITESPACE, 1)
        character = text[start]
        if code == codes.DOUBLE_QUOTE:
            return scan_string(text, start, start + 1, kinds.STRING)
        if code == codes.SEMICOLON:
            return scanning.line_comment(text, start)
        if code == codes.SHARP:
            return dispatch.scan_dispatch(self, text, start)
        if self.flags & traits.AT and character == self.at_syntax().mark:
            return self.at_syntax().scan_form(self, text, start, start + 1, False)
        if self.classes[code] > green.DELIMITER:
            return self.scan_word(text, start)
        if character in "([{":
            return self._scan_list(text, start)
        if character in ")]}":
            if character == ")" or ("[" if character == "]" else "{") in self.brackets:
                return tokens.plain(kinds.CLOSE, 1)
            return self._refused_closer(text, start)
        if character == "|":
            return self._scan_bar(text, start)
        if character == ".":
            return tokens.plain(kinds.DOT, 1)
        return self.scan_quote(text, start, start)

    def _refused_closer(self, text: str, start: int) -> Green:
        fault = Fault("disabled-syntax", start, start + 1, text[start], "by the reader's settings")
        return tokens.faulty(kinds.SKIPPED, text, fault)

    def _scan_list(self, text: str, start: int) -> Green:
        if text[start] not in self.brackets:
            return self._refused_closer(text, start)
        closer = CLOSERS[text[start]]
        if self.flags & traits.HASH_ENTRIES:
            return tokens.opener(forms.HashEntry(kinds.LIST, self, self.derive(), closer, 0), 1)
        known = self._openers.get(closer)
        if known is None:
            known = tokens.opener(
                ListForm(kinds.LIST, self, self.derive(), closer, self.dots(True)), 1
            )
            self._openers[closer] = known
        return known

    def scan_quote(self, text: str, start: int, mark: int) -> Green:
        """A quote prefix whose first mark, after any `#`, is at `mark`."""
        end = mark + 2 if text[mark] == "," and char_at(text, mark + 1) == "@" else mark + 1
        source = text[start:end]
        known = self._openers.get(source)
        if known is None:
            form = Form(QUOTES[source], self, self.derive(), "")
            if source[0] in "`," and not self.options.accept_quasiquote:
                return dispatch.disabled(form, text, start, end, "by the reader's settings")
            known = tokens.opener(form, end - start)
            self._openers[source] = known
        return known

    def _scan_bar(self, text: str, start: int) -> Green:
        """A `|` in the command of an at-expression."""
        if self.flags & traits.ESCAPE:
            return tokens.plain(kinds.CLOSE, 1)
        close = text.find("|", start + 1)
        if close >= 0:
            return tokens.spanning(kinds.SYMBOL, text, start, close + 1)
        fault = scanning.unclosed_symbol(text, start).at_end(False)
        return tokens.with_faults(kinds.SYMBOL, text, start, len(text), [fault])

    def is_delimited(self, text: str, at: int) -> bool:
        if at >= len(text):
            return True
        code = ord(text[at])
        return (
            self.classes[code] <= green.DELIMITER
            if code < codes.PAST_ASCII
            else is_unicode_space(code)
        )

    def after_bar(self, text: str, at: int, starts_word: bool) -> int:
        close = text.find("|", at + 1) if self.bar_quotes else at
        return close + 1 if close >= 0 else -1

    def scan_word(self, text: str, start: int) -> Green:
        faults: list[Fault] = []
        end = self.word_end(text, start, faults)
        lead = ord(text[start])
        if codes.ZERO <= lead <= codes.NINE and scanning.digits_end(text, start) == end:
            return tokens.plain(kinds.NUMBER, end - start)
        word = text[start:end]
        if 43 <= lead <= codes.NINE and not faults:
            if word == ".":
                return tokens.plain(kinds.DOT, 1)
            numeral = None if word in ("...", "-", "+", "->") else parse_number(word)
            if numeral is not None:
                return self._number(numeral, text, start, end)
        kind = kinds.SYMBOL
        if lead == codes.SHARP and word[1] == ":":
            kind = kinds.KEYWORD
            if word == "#:.":
                faults.append(Fault("illegal-dot", start, end, "a lone `.` cannot name a keyword"))
        if not word.isascii() and "|" not in word and "\\" not in word:
            faults += scanning.symbol_advice(word, start)
        return tokens.with_faults(kind, text, start, end, faults)

    def scan_prefixed_number(self, text: str, start: int) -> Green:
        faults: list[Fault] = []
        end = self.word_end(text, start + 2, faults)
        while self.cdot and char_at(text, end) == ".":
            end = self.word_end(text, end + 1, faults)
        numeral = parse_number(text[start:end])
        if numeral is not None:
            return self._number(numeral, text, start, end)
        if not faults:
            faults.append(Fault("bad-number", start, end, text[start:end], "is not a number"))
        return tokens.with_faults(kinds.NUMBER, text, start, end, faults)

    def _number(self, numeral: Numeral, text: str, start: int, end: int) -> Green:
        if not (numeral.exactness or self.options.decimal_as_inexact) and "/" in text[start:end]:
            numeral = Numeral(numeral.radix, "e", numeral.first, numeral.second, numeral.polar)
            problem = ""
        else:
            problem = numeral.problem()
        if numeral.divides_by_zero() and not problem and not numeral.is_extflonum():
            fault = Fault("division-by-zero", start, end, text[start:end])
            return tokens.faulty(kinds.NUMBER, text, fault)
        if numeral.polar and numeral.exactness == "e" and not problem:
            try:
                number_values.small_value(numeral)
            except OverflowError:
                problem = "has no exact value"
        if problem:
            fault = Fault("bad-number", start, end, text[start:end], problem)
            return tokens.faulty(kinds.NUMBER, text, fault)
        return tokens.plain(kinds.NUMBER, end - start)

    def known_opener(self, source: str) -> Green | None:
        return self._openers.get(source)

    def keep_opener(self, source: str, form: Form) -> Green:
        """Share one opener, and so one form, among all places that write `source`."""
        token = tokens.opener(form, len(source))
        if len(source) <= 10:
            self._openers[source] = token
        return token
