"""How a Scheme file starts, and the other ways in which it may be read."""

from __future__ import annotations

import re
from typing import Final

from lispread.dialects.scheme.implementations import ANY, implementation
from lispread.dialects.scheme.lexer import scheme_mode
from lispread.options import Options
from lispread.parser.reading import Grammar, Header
from lispread.syntax import kinds, tokens
from lispread.syntax.faults import Fault

# Between them, these take the other side wherever implementations split a text differently.
_RIVALS: Final = ("guile", "chez", "chicken", "gambit", "mit")
_GERBIL_LANGUAGE: Final = re.compile(r"\ufeff?(?:\s++|;[^\n]*+)*+#lang[ \t]++(\S++)")
_SCRIPT_LINE: Final = re.compile(r"#! ?/[^\r\n]*+")


class SchemeGrammar(Grammar):
    __slots__ = ("_name", "_options")

    def __init__(self, options: Options, name: str = ANY) -> None:
        strict = options.implementation
        super().__init__(scheme_mode(implementation(strict or name, not strict), options, True))
        self._options = options
        self._name = strict or name

    def header(self, text: str) -> Header:
        language = _GERBIL_LANGUAGE.match(text)
        if language is not None and self._options.implementation in ("", "gerbil"):
            name, start = language.group(1), text.rindex("#lang", 0, language.start(1))
            declared = dict(self._options.languages).get(name) == "s-expression"
            faults = [] if declared else [Fault("unknown-language", start, language.end(), name)]
            line = tokens.with_faults(kinds.LANG, text, start, language.end(), faults)
            before = [tokens.spanning(kinds.BLOCK_COMMENT, text, 0, start)] if start else []
            return Header([*before, line], self.mode)
        script = _SCRIPT_LINE.match(text) if self._options.implementation == "chez" else None
        if script is not None:
            return Header([tokens.plain(kinds.LINE_COMMENT, script.end())], self.mode)
        return super().header(text)

    def rivals(self) -> list[Grammar]:
        return [SchemeGrammar(self._options, name) for name in _RIVALS if self._name == ANY]
