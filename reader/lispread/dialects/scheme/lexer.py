"""R7RS and R6RS lexical syntax. What Guile, Chez or Chicken adds to it is no error."""

from __future__ import annotations

import re
from typing import Final

from lispread.dialects import lists, scanning
from lispread.dialects.lists import ListForm
from lispread.dialects.racket.forms import CheckedList
from lispread.dialects.racket.lexer import QUOTES
from lispread.dialects.racket.numbers import parse_number
from lispread.dialects.racket.strings import scan_here_string
from lispread.dialects.scanning import CLOSERS, char_at, is_unicode_space
from lispread.dialects.scheme import literals
from lispread.syntax import green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.lines import line_end, line_start
from lispread.syntax.walking import elements

_QUOTE: Final = re.compile(r"#?(?:['`]|,@?)")
_VECTOR: Final = re.compile(
    r"#[0-9]*+(vu8|vfx|vfl|[usfc](?:8|16|32|64|128)|(?<=[0-9])[ab])?(?:[@:]-?[0-9]++)*+[(\[]"
)
_LABEL: Final = re.compile(r"#[0-9]++[=#]")
_BRACED_SYMBOL: Final = re.compile(r"#\$?\{(?:[^}\\]++|\\.)*+\}++#?", re.S)
_EXTENDED_WORD: Final = re.compile(r"#(?:[#$:%]|[0-9]%)")
_DIRECTIVES: Final = frozenset(
    "fold-case no-fold-case r6rs r7rs chezscheme curly-infix curly-infix-and-bracket-lists".split()
)
_CONSTANTS: Final = frozenset(
    "eof default optional rest key void unspecific unbound eof-object bwp base-rtd null".split()
)
_BOOLEANS: Final = frozenset(("#t", "#f", "#true", "#false"))
_CLASSES: Final = scanning.class_table(" \t\n\v\f\r", "()[]", '";', "|\\", "0123456789+-.#'`,")


class Bytevector(CheckedList):
    __slots__ = ()

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        reason = "a bytevector holds only exact integers from 0 to 255"
        return [
            Fault("bad-element", item.start, item.end, reason)
            for item in elements(node, start)
            if not literals.is_byte(item.source(text))
        ]


class SchemeMode(Mode):
    __slots__ = ("_openers",)

    def __init__(self) -> None:
        super().__init__(_CLASSES, "([")
        self._openers: dict[str, Green] = {}

    def make_root(self) -> Form:
        return ListForm(kinds.ROOT, self, self, "", lists.NO_DOT)

    def first_affected(self, text: str, start: int, end: int) -> int:
        """A bar looks along its line for a partner, and `#!` through the file for `!#`."""
        if text.find("!#", max(start - 1, 0), end + 1) >= 0:
            return 0
        bar = text.rfind("|", 0, start)
        if bar >= 0 and line_end(text, bar) >= start - 1:
            start = line_start(text, bar)
        while start > 0 and not self._is_delimited(text, start - 1):
            start -= 1
        return start

    def _opener(self, source: str, kind: int) -> Green:
        known = self._openers.get(source)
        if known is None:
            form: Form
            if source[-1] not in CLOSERS:
                form = Form(kind, self, self, "")
            elif source[:-1] in ("#u8", "#vu8"):
                form = Bytevector(kind, self, self, CLOSERS[source[-1]], lists.NO_DOT)
            else:
                dots = lists.PAIR_DOT if kind == kinds.LIST else lists.NO_DOT
                form = ListForm(kind, self, self, CLOSERS[source[-1]], dots)
            known = tokens.opener(form, len(source))
            if len(source) <= 6:
                self._openers[source] = known
        return known

    def scan(self, text: str, start: int) -> Green:
        character = text[start]
        if character in "([":
            return self._opener(character, kinds.LIST)
        if character in ")]":
            return tokens.plain(kinds.CLOSE, 1)
        if character == '"':
            return literals.scan_string(text, start)
        if character == ";":
            return scanning.line_comment(text, start)
        if is_unicode_space(ord(character)):
            return tokens.plain(kinds.WHITESPACE, 1)
        quote = _QUOTE.match(text, start) if character in "#'`," else None
        if quote is not None:
            return self._opener(quote.group(), QUOTES[quote.group()])
        return self._scan_sharp(text, start) if character == "#" else self._scan_word(text, start)

    def _is_delimited(self, text: str, at: int) -> bool:
        if at >= len(text):
            return True
        code = ord(text[at])
        return _CLASSES[code] <= green.DELIMITER if code < 128 else is_unicode_space(code)

    def _word_end(self, text: str, at: int) -> int:
        while not self._is_delimited(text, at):
            at += 1
        return at

    def _scan_word(self, text: str, start: int) -> Green:
        end = start
        if text[start] == "|":
            # In Guile a bar is an ordinary character, so one that does not look like a quote is.
            close = scanning.closing_mark(text, start + 1, "|")
            if char_at(text, start + 1).isalpha() and close < 0:
                fault = scanning.unclosed_symbol(text, start)
                return tokens.with_faults(kinds.SYMBOL, text, start, len(text), [fault])
            if close >= 0 and (
                text[start + 1].isalpha() or literals.is_one_name(text, start, close)
            ):
                end = close + 1
        end = self._word_end(text, end)
        word = text[start:end]
        if word == ".":
            return tokens.plain(kinds.DOT, 1)
        if word[0] in "0123456789+-." and literals.is_number(word):
            return tokens.plain(kinds.NUMBER, end - start)
        advice = [] if "|" in word else scanning.symbol_advice(word, start)
        return tokens.with_faults(kinds.SYMBOL, text, start, end, advice)

    def _scan_sharp(self, text: str, start: int) -> Green:
        mark = char_at(text, start + 1)
        if mark == "|":
            return scanning.block_comment(text, start, start + 2)
        if mark in (";", "&"):
            return self._opener("#" + mark, kinds.DATUM_COMMENT if mark == ";" else kinds.BOX)
        if mark in (".", "+"):
            return self._opener("#" + mark, kinds.READER_MACRO)
        if mark == "\\":
            named = not self._is_delimited(text, start + 2)
            end = self._word_end(text, start + 3) if named else min(start + 3, len(text))
            return literals.character(text, start, end)
        if mark == "!":
            return self._scan_bang(text, start)
        if text.startswith(("#<<", "#<#"), start):
            return scan_here_string(text, start)
        if mark == ">" or mark == "{" or text.startswith("#${", start):
            return self._scan_quoted(text, start, mark)
        match = _VECTOR.match(text, start)
        if match is not None:
            return self._opener(
                match.group(), kinds.NUMBER_VECTOR if match.group(1) else kinds.VECTOR
            )
        match = _LABEL.match(text, start)
        if match is not None and match.group().endswith("="):
            return self._opener(match.group(), kinds.LABEL)
        if match is not None:
            return tokens.plain(kinds.LABEL_REFERENCE, match.end() - start)
        return self._scan_sharp_word(text, start)

    def _scan_quoted(self, text: str, start: int, mark: str) -> Green:
        """Chicken's `#> C code <#`, or a symbol or blob in braces."""
        if mark == ">":
            close = text.find("<#", start)
            if close >= 0:
                return tokens.spanning(kinds.OPAQUE, text, start, close + 2)
        else:
            match = _BRACED_SYMBOL.match(text, start)
            if match is not None:
                return tokens.spanning(kinds.SYMBOL, text, start, match.end())
        reason = f"`#{mark}` has no `{'<#' if mark == '>' else '}#'}`"
        fault = Fault("unclosed-symbol", start, start + 2, reason).at_end(True)
        return tokens.with_faults(kinds.SYMBOL, text, start, len(text), [fault])

    def _scan_sharp_word(self, text: str, start: int) -> Green:
        end = self._word_end(text, start + 1)
        word = text[start:end]
        if word.lower() in _BOOLEANS:
            return tokens.plain(kinds.BOOLEAN, end - start)
        if word == "#nil":
            return tokens.plain(kinds.CONSTANT, 4)
        if word.startswith("#*") and not word[2:].strip("01"):
            return tokens.plain(kinds.BIT_VECTOR, end - start)
        if word.startswith(("#:|", "#:#{")):
            name = self.scan(text, start + 2)
            if name.faults is None:
                return tokens.spanning(kinds.KEYWORD, text, start, start + 2 + name.width)
            fault = Fault("unclosed-symbol", start, start + 3, "its name is never closed")
            return tokens.with_faults(kinds.KEYWORD, text, start, len(text), [fault.at_end(True)])
        if _EXTENDED_WORD.match(word):
            return tokens.plain(kinds.KEYWORD if word[1] == ":" else kinds.SYMBOL, end - start)
        if literals.is_number(word):
            return tokens.plain(kinds.NUMBER, end - start)
        if len(word) > 1 and word[1] in "eixobdEIXOBD" and parse_number(word[:2] + "0"):
            return tokens.faulty(
                kinds.NUMBER, text, Fault("bad-number", start, end, word, "is not a number")
            )
        fault = Fault("bad-dispatch", start, end, word).at_end(start + 1 == len(text))
        return tokens.faulty(kinds.ERROR, text, fault)

    def _scan_bang(self, text: str, start: int) -> Green:
        end = self._word_end(text, start + 2)
        name = text[start + 2 : end]
        if name in _DIRECTIVES or name in _CONSTANTS:
            return tokens.plain(
                kinds.DIRECTIVE if name in _DIRECTIVES else kinds.CONSTANT, end - start
            )
        close = text.find("!#", start + 2)
        if close >= 0:
            return tokens.spanning(kinds.BLOCK_COMMENT, text, start, close + 2)
        if name[:1].isalpha():
            return tokens.plain(kinds.DIRECTIVE, end - start)
        return tokens.plain(kinds.LINE_COMMENT, line_end(text, start) - start)


SCHEME: Final = SchemeMode()
