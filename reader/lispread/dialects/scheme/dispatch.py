"""Making the token that a row of `sharps` describes."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Final

from lispread.dialects import scanning
from lispread.dialects.racket.strings import scan_here_string
from lispread.dialects.scanning import char_at
from lispread.dialects.scheme import forms, implementations, literals, raw_text, sharps
from lispread.dialects.scheme.sharps import Sharp
from lispread.syntax import green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green
from lispread.syntax.lines import line_end

if TYPE_CHECKING:
    from lispread.dialects.scheme.lexer import SchemeMode

# MIT's `#\c-\(`, where a key that would end the token follows the modifiers.
_MODIFIED: Final = re.compile(r"""#\\(?:[a-zA-Z]++-)++\\?[()\[\]";]""")
_CONSTANT: Final = re.compile(sharps.S7_CONSTANT)
_WITH_MODIFIERS: Final = (implementations.ANY, "mit")


def scan_dispatch(mode: SchemeMode, text: str, start: int) -> Green:
    name = text[start : start + 2].lower()
    if name in mode.macros.shapes:
        return mode.macros.scan(name, mode, mode.nested(), text, start, start + 2)
    row, end = mode.sharps.at(text, start)
    if row is None:
        return _unknown(mode, text, start)
    token = _token(mode, row, text, start, end)
    if mode.reader.lenient or mode.reader.is_among(row.readers) or token.faults is not None:
        return token
    # It is still read as its owner reads it, so the brackets after it stay right.
    source = text[start:end]
    refusal = Fault("disabled-syntax", start, end, source, f"in {mode.reader.name}")
    return tokens.refused(token, start, refusal)


def _token(mode: SchemeMode, row: Sharp, text: str, start: int, end: int) -> Green:
    how = row.how
    faults: list[Fault] = []
    if how == sharps.OPENER:
        token = mode.opener(text[start:end], row.kind)
        return tokens.guessed(token) if row.kind == kinds.READER_MACRO else token
    if how == sharps.CHARACTER:
        return _character(mode, text, start)
    if how == sharps.STRING:
        return literals.scan_string(text, start, end, row.kind, mode.reader)
    if how == sharps.COMMENT:
        return scanning.block_comment(text, start, end)
    if how == sharps.HERE_STRING:
        return tokens.guessed(scan_here_string(text, start))
    if how == sharps.NAMED:
        return _keyword(mode, text, start)
    if how == sharps.NUMBER:
        return _prefixed_number(mode, text, start, end)
    if how >= sharps.FIRST_RAW:
        return _raw_token(mode, row, text, start, end)
    if how == sharps.WORD:
        end = mode.word_end(text, end, faults)
    elif row.kind == kinds.BOOLEAN and char_at(text, end).isalpha() and mode.reader.lenient:
        word = text[start : mode.word_end(text, end, [])]
        fault = Fault("run-on-boolean", start, start + len(word), word, text[start:end])
        meant = scanning.nearest(word.lower(), ("#true", "#false"))
        faults.append(fault.replace_with(meant) if meant else fault)
        end = fault.end
    token = tokens.with_faults(row.kind, text, start, end, faults)
    escaped = text.find("|", start, end) >= 0 or text.find("\\", start, end) >= 0
    return tokens.guessed(token) if escaped else token


def number(text: str, start: int, end: int, problem: str) -> Green:
    if not problem:
        return tokens.plain(kinds.NUMBER, end - start)
    fault = Fault("bad-number", start, end, text[start:end], problem)
    return tokens.faulty(kinds.NUMBER, text, fault)


def _prefixed_number(mode: SchemeMode, text: str, start: int, end: int) -> Green:
    while char_at(text, end) == "#" or not mode.is_delimited(text, end):
        end += 1
    problem = literals.number_problem(text[start:end], mode.reader)
    return number(text, start, end, "is not a number" if problem is None else problem)


def _character(mode: SchemeMode, text: str, start: int) -> Green:
    end = min(start + 3, len(text))
    alone = mode.is_delimited(text, start + 2) and mode.reader.has(implementations.LONE_DELIMITERS)
    if mode.reader.has(implementations.LONE_PUNCTUATION):
        alone = not char_at(text, start + 2).isalnum()
    while not alone and not mode.is_delimited(text, end):
        end += 1
    modified = _MODIFIED.match(text, start) if mode.reader.name in _WITH_MODIFIERS else None
    if modified is not None and modified.end() > end:
        return tokens.guessed(literals.character(text, start, modified.end(), mode.reader))
    return literals.character(text, start, end, mode.reader)


def _keyword(mode: SchemeMode, text: str, start: int) -> Green:
    if mode.is_delimited(text, start + 2) or text.startswith(("#|", "#;", "#!"), start + 2):
        return tokens.opener(forms.KeywordMark(mode, mode.nested()), 2)
    name = tokens.MISSING if text.startswith("#:", start + 2) else mode.scan(text, start + 2)
    end = start + 2 + name.width
    if name.flags & green.BROKEN:
        fault = Fault("unclosed-symbol", start, start + 3, "its name is never closed").at_end(True)
        return tokens.guessed(tokens.with_faults(kinds.KEYWORD, text, start, len(text), [fault]))
    if (name.kind == kinds.SYMBOL or name.kind == kinds.DOT) and name.faults is None:
        token = tokens.spanning(kinds.KEYWORD, text, start, end)
        return tokens.guessed(token) if name.flags & green.GUESSED else token
    if mode.reader.lenient:
        return tokens.spanning(kinds.KEYWORD, text, start, mode.word_end(text, start + 2, []))
    return tokens.opener(forms.KeywordMark(mode, mode.nested()), 2)


def raw(kind: int, text: str, start: int, inside: int, end: int, closer: str) -> Green:
    """A literal whose text begins at `inside`. `end` is negative if it has none."""
    if end >= 0:
        return tokens.guessed(tokens.spanning(kind, text, start, end))
    reason = f"`{text[start:inside]}` has no `{closer}`"
    fault = Fault("unclosed-symbol", start, inside, reason).at_end(True)
    return tokens.guessed(tokens.with_faults(kinds.OPAQUE, text, start, len(text), [fault]))


def _raw_token(mode: SchemeMode, row: Sharp, text: str, start: int, inside: int) -> Green:
    how = row.how
    if how == sharps.UP_TO:
        mark = sharps.ENDS[text[start:inside]]
        return raw(row.kind, text, start, inside, raw_text.after_mark(text, inside, mark), mark)
    if how == sharps.BRACES:
        return raw(row.kind, text, start, inside, raw_text.after_braces(text, inside), "}")
    if how == sharps.CHARACTER_SET:
        return raw(row.kind, text, start, inside, raw_text.after_character_set(text, inside), "]")
    if how == sharps.XML:
        end = raw_text.after_xml(text, start + 1)
        if end >= 0:
            return raw(row.kind, text, start, inside, end, "")
        constant = _CONSTANT.match(text, start + 1) if mode.reader.lenient else None
        if constant is not None:
            return tokens.spanning(kinds.CONSTANT, text, start, constant.end())
        return _unknown(mode, text, start)
    if how == sharps.SCRIPT:
        return _script(mode, text, start)
    # Loading stops at an end-of-file object, so what follows is often prose.
    if mode.at_top and text[inside:].strip():
        return tokens.spanning(kinds.OPAQUE, text, start, len(text))
    return tokens.plain(row.kind, inside - start)


def _script(mode: SchemeMode, text: str, start: int) -> Green:
    """Guile's `#! ... !#`, or else what the others make of `#!`."""
    close = text.find("!#", start + 2)
    if close >= 0:
        return tokens.guessed(tokens.spanning(kinds.BLOCK_COMMENT, text, start, close + 2))
    if not mode.reader.lenient:
        fault = Fault("unclosed-comment", start, start + 2, "!#").at_end(True)
        return tokens.with_faults(kinds.BLOCK_COMMENT, text, start, len(text), [fault])
    if not char_at(text, start + 2).isalpha():
        return tokens.plain(kinds.LINE_COMMENT, line_end(text, start) - start)
    kind = kinds.DIRECTIVE if mode.at_top else kinds.CONSTANT
    return tokens.guessed(tokens.spanning(kind, text, start, mode.word_end(text, start + 2, [])))


def _unknown(mode: SchemeMode, text: str, start: int) -> Green:
    mark = char_at(text, start + 1)
    end = start + 1
    while not mode.is_delimited(text, end):
        end += 1
    # Punctuation after `#` is no slip of the finger, and most readers can be extended.
    if mode.reader.lenient and end > start + 1 and not mark.isalnum() and mark != "<":
        fault = Fault("unknown-reader-macro", start, start + 2, "#" + mark)
        if not char_at(text, start + 2).strip(" \t\r\n)]"):
            return tokens.guessed(tokens.faulty(kinds.READER_MACRO, text, fault))
        form = Form(kinds.READER_MACRO, mode, mode.nested(), "")
        return tokens.guessed(tokens.faulty_opener(form, start, start + 2, fault))
    fault = Fault("bad-dispatch", start, end, text[start:end]).at_end(start + 1 == len(text))
    return tokens.guessed(tokens.faulty(kinds.ERROR, text, fault))
