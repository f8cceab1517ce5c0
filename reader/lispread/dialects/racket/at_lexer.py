"""`@cmd[data]{text}`: the modes for its parts, on top of a host language's lexer.

The conditions follow `scribble/reader`, which raises the plain one for an early end of the file,
and the end-of-file one for its other errors.
"""

from __future__ import annotations

import re
from typing import Final

from lispread.dialects import lists
from lispread.dialects.lists import ListForm
from lispread.dialects.scanning import char_at
from lispread.syntax import green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.walking import elements

_BODY_OPENER: Final = re.compile(r"(\|[\0-\b\v\x0e-\x1f!-/:-?\[-`|-~]*+)?\{")
_QUOTES: Final = re.compile(r"(?:#?(?:['`]|,@?))*+")
_MIRROR: Final = str.maketrans("([{<>}])", ")]}><{[(")
_NO_FAST_PATH: Final = bytes([green.OTHER] * 128)
_MOST_TEXT_MODES: Final = 1000


class AtSyntax:
    """The modes that the parts of an at-expression use, for one host mode."""

    __slots__ = ("_texts", "arguments", "command", "escape", "mark", "parts")

    def __init__(self, command: Mode, arguments: Mode, escape: Mode, mark: str) -> None:
        self.mark = mark  # what starts a command
        self.command = command
        self.arguments = arguments
        self.escape = escape
        self.parts = PartMode(self)
        self._texts: dict[str, TextMode] = {}

    def text_mode(self, opener: str) -> TextMode:
        """The mode inside `opener`, or for a whole Scribble file if it is empty."""
        if opener not in self._texts:
            if len(self._texts) > _MOST_TEXT_MODES:
                return TextMode(self, opener)
            self._texts[opener] = TextMode(self, opener)
        return self._texts[opener]

    def scan_form(self, outer: Mode, text: str, start: int, at: int, in_text: bool) -> Green:
        """The start of a form whose `@` is just before `at`."""
        if char_at(text, at) == ";":
            if _BODY_OPENER.match(text, at + 1):
                comment = Form(kinds.AT_COMMENT, outer, self.parts, "")
                return tokens.opener(comment, at + 1 - start)
            end = text.find("\n", at)
            return tokens.spanning(kinds.LINE_COMMENT, text, start, len(text) if end < 0 else end)
        if in_text and char_at(text, at) == "|":
            escape = Bracketed(kinds.AT_ESCAPE, outer, self.escape, "|", lists.NO_DOT)
            return tokens.opener(escape, at + 1 - start)
        quotes = _QUOTES.match(text, at)
        assert quotes is not None
        end = quotes.end()
        following = char_at(text, end)
        if not following or following in " \t\n\f\r":
            reason = '`@` must be followed by a command; write `@"@"` for the character itself'
            fault = Fault("bad-at-form", start, end, reason).at_end(bool(following))
            if in_text and end == at and self.mark == "@":
                fault.offer('Replace with `@"@"`', end, end, '"@"')
            return tokens.faulty(kinds.ERROR, text, fault)
        inner = self.parts if following in "[{|" else self.command
        return tokens.opener(AtForm(outer, inner, self.parts), end - start)


class Bracketed(ListForm):
    __slots__ = ()

    def unfinished(self, node: Green, text: str, start: int, at_end: bool) -> list[Fault]:
        return [fault.at_end(False) for fault in super().unfinished(node, text, start, at_end)]


class SingleEscape(Bracketed):
    """`@|expression|` outside text."""

    __slots__ = ()

    def __init__(self, outer: Mode, inner: Mode) -> None:
        super().__init__(kinds.AT_ESCAPE, outer, inner, "|", lists.NO_DOT)
        self.checked = True

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        if (
            len(elements(node, start)) == 1
            or node.flags & green.BROKEN
            or node.children[-1].kind == kinds.MISSING
        ):
            return super().check(node, text, start)
        reason = "outside text, `@|...|` holds exactly one expression"
        return [Fault("bad-at-form", start, start + node.width, reason).at_end(True)]


class AtForm(Form):
    __slots__ = ("parts",)

    def __init__(self, outer: Mode, inner: Mode, parts: Mode) -> None:
        super().__init__(kinds.AT_FORM, outer, inner, "")
        self.parts = parts
        self.checked = inner is not parts

    def advance(self, node: Green, text: str, start: int, end: int) -> Mode | None:
        last = node.children[-1].kind
        if last == kinds.AT_BODY or last == kinds.AT_ESCAPE:
            return None
        following = char_at(text, end)
        if following == "[":
            return None if last == kinds.AT_ARGUMENTS else self.parts
        if following == "{" or (following == "|" and _BODY_OPENER.match(text, end)):
            return self.parts
        return None

    def check(self, node: Green, text: str, start: int) -> list[Fault]:
        if node.children[1].kind not in kinds.COMMENTS:
            return []
        end = start + node.children[0].width + node.children[1].width
        fault = Fault("bad-at-form", start, end, "expected a command, found a comment")
        faulty_datum = node.children[1].kind == kinds.DATUM_COMMENT and node.flags & green.FAULTY
        return [fault.at_end(not faulty_datum)]


class PartMode(Mode):
    """Where the next character is known to open arguments, a body or an escape."""

    __slots__ = ("_arguments", "syntax")

    def __init__(self, syntax: AtSyntax) -> None:
        super().__init__(_NO_FAST_PATH, "")
        self.syntax = syntax
        form = Bracketed(kinds.AT_ARGUMENTS, self, syntax.arguments, "]", lists.NO_DOT)
        self._arguments = tokens.opener(form, 1)

    def scan(self, text: str, start: int) -> Green:
        if text[start] == "[":
            return self._arguments
        body = _BODY_OPENER.match(text, start)
        if body is None:
            return tokens.opener(SingleEscape(self, self.syntax.escape), 1)
        return self.syntax.text_mode(body.group()).opening


class TextMode(Mode):
    __slots__ = ("_closer", "_marks", "_nested", "_opener", "opening", "syntax")

    def __init__(self, syntax: AtSyntax, opener: str) -> None:
        super().__init__(_NO_FAST_PATH, "")
        self.prose = True
        self.syntax = syntax
        self._opener = opener
        self._closer = opener[::-1].translate(_MIRROR)
        marks = [opener, self._closer, opener[:-1] + syntax.mark] if opener else [syntax.mark]
        self._marks = re.compile("|".join([re.escape(mark) for mark in marks]) + r"|\r?\n")
        self.opening = self._body(syntax.parts)
        self._nested = self._body(self)

    def _body(self, outer: Mode) -> Green:
        form = Bracketed(kinds.AT_BODY, outer, self, self._closer, lists.NO_DOT)
        return tokens.opener(form, len(self._opener))

    def make_root(self) -> Form:
        return Form(kinds.ROOT, self, self, "")

    def scan(self, text: str, start: int) -> Green:
        match = self._marks.search(text, start)
        if match is None or match.start() > start:
            return tokens.spanning(kinds.TEXT, text, start, match.start() if match else len(text))
        mark = match.group()
        end = match.end()
        if mark == self._opener:
            return self._nested
        if mark == self._closer:
            return tokens.plain(kinds.CLOSE, end - start)
        if mark[-1] == self.syntax.mark:
            return self.syntax.scan_form(self, text, start, end, True)
        while end < len(text) and text[end] in " \t":
            end += 1
        return tokens.spanning(kinds.WHITESPACE, text, start, end)
