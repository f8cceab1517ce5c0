"""Syntax that hands over to another reader: `#reader`, `#lang`, `#!`, `#~`, `#2d` and Honu."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Final

from lispread.dialects.foreign import FOREIGN, opaque
from lispread.dialects.racket import languages, traits
from lispread.syntax import kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.walking import elements

if TYPE_CHECKING:
    from lispread.dialects.racket.lexer import RacketMode

LANG: Final = re.compile(r"#lang|#!(?=[A-Za-z0-9+_-])")
_LANG_LINE: Final = re.compile(r"(?:#lang ?|#!)[A-Za-z0-9+_/-]*+")
_SCRIPT_LINE: Final = re.compile(r"#![ /](?:[^\n\\]++|\\\n?)*+")
_HONU_BRACKET: Final = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[()\[\]{}]', re.S)
_HONU_ATOM: Final = re.compile(r'#hx\s*+(?:"(?:[^"\\]++|\\.)*+"?|[^\s()\[\]{}]*+)', re.S)


class ReaderForm(Form):
    """`#reader`, a module path, and the datum that the named reader reads."""

    __slots__ = ("host",)

    def __init__(self, host: RacketMode) -> None:
        super().__init__(kinds.READER, host, host.derive(), "")
        self.host = host
        self.checked = True

    def _name(self, node: Green, text: str, start: int) -> str:
        data = elements(node, start)
        return languages.module_name(data[0].source(text)) if data else ""

    def advance(self, node: Green, text: str, start: int, end: int) -> Mode | None:
        surface = languages.surface_of(self._name(node, text, start), self.host.options)
        data = elements(node, start)
        renames = len(data) > 1 and data[1].source(text) == "#:escape-id"
        if len(data) >= (4 if renames and surface == languages.COMMENTS else 2):
            return None
        if surface == languages.AT_EXPRESSION:
            return self.host.derive(traits.AT)
        if surface == languages.TYPED:
            return self.host.derive(traits.TYPED)
        if surface in (languages.FOREIGN, languages.SCRIBBLE):
            return FOREIGN
        return self.inner

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        name = self._name(node, text, start)
        surface = languages.surface_of(name, self.host.options)
        end = start + node.children[0].width
        if not self.host.options.accept_reader:
            return [Fault("disabled-syntax", start, end, "#reader", "by the reader's settings")]
        if surface in (languages.FOREIGN, languages.SCRIBBLE):
            return [Fault("foreign-text", start, end, f"what `{name}` reads")]
        if name and surface == languages.UNKNOWN:
            return [Fault("unknown-language", start, end, name)]
        return []

    def unfinished(self, node: Green, text: str, start: int, at_end: bool) -> list[Fault]:
        if at_end and elements(node, start):
            return []  # the named reader meets the end of the file, as any reader may
        return super().unfinished(node, text, start, at_end)


def scan_extension(mode: RacketMode, text: str, start: int) -> Green | None:
    if text.startswith("#reader", start):
        return tokens.opener(ReaderForm(mode), 7)
    script = _SCRIPT_LINE.match(text, start)
    if script is not None:
        return tokens.spanning(kinds.LINE_COMMENT, text, start, script.end())
    if text.startswith("#~", start):
        if mode.options.accept_compiled:
            return opaque(text, start, len(text), "compiled code (`#~`)")
        fault = Fault("disabled-syntax", start, start + 2, "#~", "by the reader's settings")
        return tokens.with_faults(kinds.OPAQUE, text, start, len(text), [fault])
    if mode.flags & traits.MZSCHEME:
        return _scan_honu(mode, text, start)
    if mode.flags & traits.TABLES and text.startswith("#2d", start):
        end = text.find("╝", start)
        return opaque(text, start, len(text) if end < 0 else end + 1, "a `#2d` table")
    line = _LANG_LINE.match(text, start) if LANG.match(text, start) else None
    if line is None:
        return None
    fault = Fault("misplaced-lang", start, line.end(), line.group())
    if not (mode.options.accept_lang and mode.options.accept_reader):
        fault = Fault(
            "disabled-syntax", start, line.end(), line.group(), "by the reader's settings"
        )
    return tokens.faulty(kinds.LANG, text, fault)


def _scan_honu(mode: RacketMode, text: str, start: int) -> Green | None:
    if text.startswith("#sx", start):
        return tokens.opener(Form(kinds.MODE_SWITCH, mode, mode.derive(), ""), 3)
    if text.startswith("#honu", start):
        return opaque(text, start, len(text), "Honu syntax")
    atom = _HONU_ATOM.match(text, start)
    if atom is None:
        return None
    end = atom.end()
    if text[end : end + 1] in ("(", "[", "{") and not text[start + 3 : end].strip():
        depth = 0
        for mark in _HONU_BRACKET.finditer(text, end):
            depth += (mark.group() in "([{") - (mark.group() in ")]}")
            end = mark.end()
            if not depth:
                break
        end = len(text) if depth else end
    return opaque(text, start, end, "an H-expression")
