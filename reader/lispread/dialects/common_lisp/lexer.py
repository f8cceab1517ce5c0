"""Common Lisp's standard readtable, with the macro characters that a project declares."""

from __future__ import annotations

import re
from typing import Final

from lispread.dialects import scanning
from lispread.dialects.common_lisp import forms, numbers, sharpsign
from lispread.dialects.macro_characters import MacroCharacters
from lispread.dialects.scanning import char_at
from lispread.dialects.words import WordMode
from lispread.options import Options
from lispread.syntax import codes, green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green

# How strictly text is read.
STRICT: Final = 0
UNDECIDED: Final = 1  # under a feature that may or may not hold
SUPPRESSED: Final = 2

_ESCAPED: Final = re.compile(r"\\.|\|(?:[^|\\]++|\\.)*+\|", re.S)
_QUALIFIED: Final = re.compile(r"[^:]*+::?[^:]++")
_LONGEST_MACRO: Final = 104
_MODES: Final[dict[tuple[Options, int, int, int], LispMode]] = {}


def lisp_mode(options: Options, strictness: int, backquotes: int, base: int) -> LispMode:
    key = (options, strictness, backquotes, base)
    mode = _MODES.get(key)
    if mode is None:
        mode = LispMode(options, strictness, backquotes, base)
        _MODES[key] = mode
    return mode


def masked(word: str) -> str:
    """`word` with each escaped part replaced by a letter that is no digit."""
    return _ESCAPED.sub("é", word) if "\\" in word or "|" in word else word


class LispMode(WordMode):
    __slots__ = ("backquotes", "base", "macros", "openers", "options", "strictness")

    def __init__(self, options: Options, strictness: int, backquotes: int, base: int) -> None:
        self.macros = MacroCharacters(options.macro_characters)
        letters = "abcdefghijklmnopqrstuvwxyz"[: max(base - 10, 0)]
        inside = "0123456789+-.#" + letters + letters.upper()
        delimiters = '",;' + self.macros.delimiters
        classes = scanning.class_table(" \t\n\f\r", "()'`", delimiters, "|\\:", inside)
        super().__init__(classes, "(")
        self.options = options
        self.strictness = strictness
        self.backquotes = backquotes  # -1 inside a literal that cannot hold a comma
        self.base = base
        self.tentative = strictness != STRICT
        self.openers: dict[str, Green] = {}

    def with_backquotes(self, count: int) -> LispMode:
        return lisp_mode(self.options, self.strictness, count, self.base)

    def with_base(self, base: int) -> LispMode:
        return lisp_mode(self.options, self.strictness, self.backquotes, base)

    def skipping(self, certainly: bool) -> LispMode:
        strictness = SUPPRESSED if certainly else max(self.strictness, UNDECIDED)
        return lisp_mode(self.options, strictness, self.backquotes, self.base)

    def feature_mode(self) -> LispMode:
        strictness = min(self.strictness, UNDECIDED)
        return lisp_mode(self.options, strictness, self.backquotes, self.base)

    def suppressed(self) -> bool:
        return self.strictness == SUPPRESSED

    def first_affected(self, text: str, start: int, end: int) -> int:
        # A reader macro is known by the word after it.
        sharp = text.rfind("#", max(start - _LONGEST_MACRO, 0), start)
        start = start if sharp < 0 else sharp
        # A cl-interpol string looks along its line for the end of a `${`.
        found = (
            text.rfind("#?", 0, start)
            if text.find("{", text.rfind("\n", 0, start) + 1, start) >= 0
            else -1
        )
        return start if found < 0 else text.find("#?")

    def make_root(self) -> Form:
        return forms.LispList(kinds.ROOT, self, self, "")

    def keep_opener(self, source: str, form: Form) -> Green:
        token = tokens.opener(form, len(source))
        if len(source) <= 4:
            self.openers[source] = token
        return token

    def token(self, kind: int, text: str, start: int, end: int, fault: Fault | None) -> Green:
        """A token whose fault counts only if the text is certainly read."""
        if fault is None or self.tentative:
            return tokens.spanning(kind, text, start, end)
        return tokens.with_faults(kind, text, start, end, [fault])

    def scan(self, text: str, start: int) -> Green:
        code = ord(text[start])
        if self.macros.delimiters and text[start] in self.macros.delimiters:
            if text[start] in self.macros.closers:
                return tokens.plain(kinds.CLOSE, 1)
            return self.scan_macro(text[start], text, start, start + 1)
        if code == codes.DOUBLE_QUOTE:
            return scanning.quoted(kinds.STRING, text, start, start + 1, '"')
        if code == codes.SEMICOLON:
            return scanning.line_comment(text, start)
        if code == codes.SHARP:
            return sharpsign.scan_sharpsign(self, text, start)
        if code == codes.COMMA:
            return self._scan_comma(text, start)
        if code == codes.OPEN_PAREN:
            return tokens.opener(forms.LispList(kinds.LIST, self, self, ")"), 1)
        if code == codes.CLOSE_PAREN:
            return tokens.plain(kinds.CLOSE, 1)
        if code == codes.APOSTROPHE:
            return tokens.opener(Form(kinds.QUOTE, self, self, ""), 1)
        if code == codes.BACKQUOTE:
            inner = self.with_backquotes(max(self.backquotes, 0) + 1)
            return tokens.opener(forms.Literal(kinds.QUASIQUOTE, self, inner), 1)
        if code == codes.DELETE:
            return tokens.plain(kinds.WHITESPACE, 1)  # as in SBCL
        return self._scan_word(text, start)

    def scan_macro(self, name: str, text: str, start: int, end: int) -> Green:
        return self.macros.scan(name, self, self.skipping(False), text, start, end)

    def _scan_comma(self, text: str, start: int) -> Green:
        splices = char_at(text, start + 1) in ("@", ".")
        source = text[start : start + 2] if splices else ","
        known = self.openers.get(source)
        if known is not None:
            return known
        kind = kinds.UNQUOTE_SPLICING if splices else kinds.UNQUOTE
        if self.backquotes > 0:
            return self.keep_opener(
                source, Form(kind, self, self.with_backquotes(self.backquotes - 1), "")
            )
        end = start + len(source)
        if self.suppressed() or (self.tentative and char_at(text, end) == ")"):
            return tokens.plain(kinds.SYMBOL, 1)
        form = Form(kind, self, self, "")
        if self.tentative:
            return tokens.opener(form, len(source))
        reason = (
            "cannot stand in an array or structure literal"
            if self.backquotes
            else "is not inside a backquote"
        )
        fault = Fault("bad-comma", start, end, source, reason)
        return tokens.faulty_opener(
            form, start, end, fault.offer(f"Remove `{source}`", start, end, "")
        )

    def is_delimited(self, text: str, at: int) -> bool:
        if at >= len(text):
            return True
        code = ord(text[at])
        if code < codes.DELETE:
            return self.classes[code] <= green.DELIMITER
        return code == codes.DELETE or text[at] in self.macros.delimiters

    def judge_backspace(self, at: int, faults: list[Fault]) -> None:
        if not self.tentative:
            faults.append(Fault("invalid-character", at, at + 1, "a backspace"))

    def _scan_word(self, text: str, start: int) -> Green:
        # Keywords, small integers and simply qualified symbols need no more than one look.
        end = start
        colons = 0
        numeric = self.base > 10
        while end < len(text):
            code = ord(text[end])
            if code == codes.COLON:
                colons += 1
            elif self.classes[code] < green.WORD_START:
                break
            numeric = numeric or codes.PERIOD <= code <= codes.NINE
            end += 1
        if end > start and self.is_delimited(text, end) and ord(text[end - 1]) != codes.COLON:
            if colons == 1:
                return tokens.plain(
                    kinds.KEYWORD if ord(text[start]) == codes.COLON else kinds.SYMBOL, end - start
                )
            if not colons and not numeric:
                return tokens.plain(kinds.SYMBOL, end - start)
            if scanning.digits_end(text, start, self.base) == end:
                return tokens.plain(kinds.NUMBER, end - start)
        faults: list[Fault] = []
        end = self.word_end(text, start, faults)
        if faults:
            return tokens.with_faults(kinds.SYMBOL, text, start, end, faults)
        return self._interpret(text, start, end)

    def _interpret(self, text: str, start: int, end: int) -> Green:
        source = text[start:end]
        word = masked(source)
        if word == ".":
            return tokens.plain(kinds.DOT, 1)
        if not word.strip("."):
            fault = Fault("illegal-dot", start, end, "a token cannot be only dots")
            return self.token(kinds.SYMBOL, text, start, end, fault)
        if ":" in word:
            return self._qualified(word, text, start, end)
        number = numbers.number_class(word, self.base)
        if number != numbers.NOT_A_NUMBER:
            return self.token(
                kinds.NUMBER, text, start, end, self.number_fault(word, number, start, end)
            )
        advice = scanning.symbol_advice(source, start) if word == source else []
        return tokens.with_faults(kinds.SYMBOL, text, start, end, advice)

    def number_fault(self, word: str, number: int, start: int, end: int) -> Fault | None:
        if number == numbers.RATIONAL:
            return (
                Fault("division-by-zero", start, end, word)
                if numbers.divides_by_zero(word)
                else None
            )
        problem = numbers.float_problem(word, self.options.default_float_format)
        if not problem:
            return None
        # Another file may have widened the default format.
        depends = not numbers.float_problem(word, "double")
        return Fault("float-format" if depends else "bad-number", start, end, word, problem)

    def _qualified(self, word: str, text: str, start: int, end: int) -> Green:
        kind = kinds.KEYWORD if word[0] == ":" else kinds.SYMBOL
        if _QUALIFIED.fullmatch(word):
            return tokens.spanning(kind, text, start, end)
        if word.endswith("::") and word.count(":") == 2 and not self.suppressed():
            # SBCL reads the next form in that package.
            return tokens.opener(Form(kinds.MODE_SWITCH, self, self, ""), end - start)
        reason = (
            "has too many colons"
            if ":" in word.rstrip(":") or word.endswith(":::")
            else "has no name after its colon"
        )
        fault = Fault("bad-package-marker", start, end, text[start:end], reason)
        return self.token(kind, text, start, end, fault)
