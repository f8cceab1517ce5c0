"""The `#lang` or `#reader` line that chooses how the rest of a file reads."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final

import attrs

from lispread.dialects.foreign import FOREIGN, opaque
from lispread.dialects.racket import extensions, languages, traits
from lispread.dialects.racket.lexer import RacketMode, racket_mode
from lispread.dialects.scanning import char_at, is_unicode_space
from lispread.options import DEFAULTS, Options
from lispread.parser.builder import TooDeepError, begin, build
from lispread.parser.reading import Grammar, Header
from lispread.syntax import green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green, Mode

_NAME: Final = re.compile(r"[A-Za-z0-9+_/-]*+")
_NEXT_NAME: Final = re.compile(r"[ \t]++(\S++)")
_MODULE_PATH: Final = re.compile(r'\s*+("[^"\n]*+"|\([^()]*+\)|[^\s()\[\]{}";]++)')
_WXME: Final = re.compile(r'(?:#reader\(lib"read\.ss""wxme"\))?WXME01[0-9][0-9]')
_OPENING_COMMENTS: Final = re.compile(r"(?:[\s\ufeff]++|(?:;|#![ /])[^\n]*+)*+")
_LONGEST_CHAIN: Final = 8


class RacketGrammar(Grammar):
    __slots__ = ("_scheme", "base")

    def __init__(self, base: RacketMode, scheme: Callable[[Options], Grammar]) -> None:
        """`scheme` gives the grammar for `#lang r6rs`."""
        super().__init__(base)
        self.base = base
        self._scheme = scheme

    def header(self, text: str) -> Header:
        if _WXME.match(text):
            whole = opaque(text, 0, len(text), "a file in DrRacket's WXME format")
            return Header([whole], FOREIGN)
        nodes = leading_trivia(self.base, text)
        at = sum([node.width for node in nodes])
        options = self.base.options
        if options.accept_reader and not self.base.flags & traits.MZSCHEME:
            if options.accept_lang and extensions.LANG.match(text, at):
                return self._lang_line(text, at, nodes, 0)
            path = _MODULE_PATH.match(text, at + 7) if text.startswith("#reader", at) else None
            if path is not None:
                name = languages.module_name(path.group(1))
                surface = languages.surface_of(name, options)
                # These read the whole file. Other readers may read one datum.
                if surface in (languages.TEACHING, languages.SCRIBBLE, languages.FOREIGN):
                    return self._header(text, at, path.end(), nodes, name, surface, 0)
                # The one datum that it reads may be a whole module, as a `#lang` line makes.
                gap = leading_trivia(self.base, text, path.end())
                after = path.end() + sum([node.width for node in gap])
                if options.accept_lang and extensions.LANG.match(text, after):
                    nodes = self._header(text, at, path.end(), nodes, name, surface, 0).nodes
                    added = traits.AT if surface == languages.AT_EXPRESSION else 0
                    return self._lang_line(text, after, nodes + gap, added)
        return Header([], self.base)

    def _lang_line(self, text: str, start: int, nodes: list[Green], added: int) -> Header:
        first = start + (2 if text[start + 1] == "!" else 6)
        if first == start + 6 and char_at(text, first - 1) != " ":
            reason = "`#lang` must be followed by one space and a language"
            return self._malformed(text, start, start + 5, nodes, reason)
        match = _NAME.match(text, first)
        assert match is not None
        name: str = match.group()
        end = match.end()
        if end < len(text) and (text[end] == "\ufeff" or not is_unicode_space(ord(text[end]))):
            reason = f"a language name has only letters, digits and `+-_/`, not `{text[end]}`"
            return self._malformed(text, start, end + 1, nodes, reason)
        if not name or name[0] == "/" or name[-1] == "/":
            reason = "a language name cannot start or end with `/`"
            reason = reason if name else "expected a language after exactly one space"
            return self._malformed(text, start, end, nodes, reason)
        surface = languages.surface_of(name, self.base.options)
        for _ in range(_LONGEST_CHAIN):
            by_reader = surface == languages.BY_READER
            if not (by_reader or surface.startswith("+")):
                return self._header(text, start, end, nodes, name, surface, added)
            added |= traits.AT if surface == languages.WITH_AT else 0
            added |= traits.AT | traits.LOZENGE if surface == languages.WITH_LOZENGE else 0
            added |= traits.TABLES if surface == languages.WITH_TABLES else 0
            match = (_MODULE_PATH if by_reader else _NEXT_NAME).match(text, end)
            if match is None:
                reason = f"`{name}` must be followed by another language"
                return self._malformed(text, start, end, nodes, reason)
            name = languages.module_name(match.group(1))
            end = match.end()
            surface = languages.surface_of(name, self.base.options)
        return self._header(text, start, end, nodes, name, languages.UNKNOWN, added)

    def _malformed(
        self, text: str, start: int, end: int, nodes: list[Green], reason: str
    ) -> Header:
        # Without a language the syntax of the rest is unknown, so nothing more is reported.
        fault = Fault("bad-lang", start, end, reason)
        return Header([*nodes, tokens.faulty(kinds.LANG, text, fault)], FOREIGN)

    def _header(
        self, text: str, start: int, end: int, nodes: list[Green], name: str, surface: str, add: int
    ) -> Header:
        faults: list[Fault] = []
        if surface == languages.FOREIGN:
            faults.append(Fault("foreign-text", start, end, f"text in the language `{name}`"))
        elif surface == languages.UNKNOWN:
            faults.append(Fault("unknown-language", start, end, name))
        line = tokens.with_faults(kinds.LANG, text, start, end, faults)
        if surface == languages.R6RS:
            return Header([*nodes, line], self._scheme(DEFAULTS).mode)
        return Header([*nodes, line], _body_mode(self.base.options, self.base.flags | add, surface))


def _body_mode(options: Options, flags: int, surface: str) -> Mode:
    if surface == languages.FOREIGN:
        return FOREIGN
    if surface == languages.R5RS:
        flags |= traits.FOLD_CASE
        options = attrs.evolve(
            options, accept_infix_dot=False, square_brackets="refused", curly_braces="refused"
        )
    elif surface == languages.TEACHING:
        options = attrs.evolve(options, accept_dot=False, decimal_as_inexact=False)
    elif surface == languages.TYPED:
        flags |= traits.TYPED
    elif surface in (languages.AT_EXPRESSION, languages.SCRIBBLE):
        flags |= traits.AT
    mode = racket_mode(options, flags)
    return mode.at_syntax().text_mode("") if surface == languages.SCRIBBLE else mode


def leading_trivia(mode: RacketMode, text: str, at: int = 0) -> list[Green]:
    """The whitespace and comments before the first datum or `#lang` line."""
    nodes: list[Green] = []
    while at < len(text):
        end = at
        while end < len(text) and is_unicode_space(ord(text[end])):
            end += 1
        if end > at:
            node = tokens.spanning(kinds.WHITESPACE, text, at, end)
        elif text.startswith("#;", at):
            node = build(text, at, [begin(mode.root_form(), 0, [])], mode, None, True)
        elif text.startswith((";", "#|", "#! ", "#!/"), at):
            node = mode.scan(text, at)
        else:
            break
        if node.flags & green.BROKEN:
            break
        nodes.append(node)
        at += node.width
    return nodes


def declares_language(text: str) -> bool:
    """Whether the text opens with `#lang` or `#reader`. `#!r6rs` is Scheme's own."""
    at = _OPENING_COMMENTS.match(text)
    assert at is not None
    start = at.end()
    if text.startswith(("#|", "#;"), start):
        if "#lang" not in text and "#reader" not in text:
            return False
        try:
            start = sum([node.width for node in leading_trivia(racket_mode(DEFAULTS, 0), text)])
        except TooDeepError:
            return False
    is_gerbils = text.startswith("#lang :", start)
    return text.startswith(("#lang ", "#reader", "#!racket"), start) and not is_gerbils
