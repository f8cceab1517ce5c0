"""Lexing that the dialects have in common."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from typing import Final

from lispread.syntax import codes, green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green

CLOSERS: Final = {"(": ")", "[": "]", "{": "}"}

_LOWER_CASE_BIT: Final = 32
_BIDIRECTIONAL: Final = "\u202a-\u202e\u2066-\u2069"
_REORDERING: Final = re.compile(f"[{_BIDIRECTIONAL}]")
# Joiners are left out between other non-ASCII characters, where scripts and emoji need them.
_INVISIBLE: Final = re.compile(
    f"[\u00ad\u061c\u200b\u200e\u200f\u2060-\u2064\ufeff{_BIDIRECTIONAL}]"
    "|(?<![^\x00-\x7f])[\u200c\u200d]"
)
_BLOCK_MARK: Final = re.compile(r"#\||\|#")
_CODE_AFTER_CR: Final = re.compile(r"\r[ \t]*+[^;\s]")


def class_table(spaces: str, singles: str, delimiters: str, others: str, inside: str) -> bytes:
    """The builder's table. `inside` may stand in a symbol, but starts something else."""
    visible = range(codes.SPACE + 1, codes.DELETE)
    table = bytearray(
        [green.WORD_START if code in visible else green.OTHER for code in range(codes.PAST_ASCII)]
    )
    for characters, group in (
        (inside, green.WORD_REST),
        (others, green.OTHER),
        (singles, green.SINGLE),
        (delimiters, green.DELIMITER),
        (spaces, green.SPACE),
    ):
        for character in characters:
            if character.isascii():
                table[ord(character)] = group
    return bytes(table)


def is_unicode_space(code: int) -> bool:
    """Unicode's White_Space, and the byte-order mark."""
    if code < codes.PAST_ASCII:
        return code == codes.SPACE or codes.TAB <= code <= codes.RETURN
    return code == codes.BYTE_ORDER_MARK or chr(code).isspace()


def char_at(text: str, at: int) -> str:
    return text[at] if at < len(text) else ""


def digits_end(text: str, at: int, radix: int = 10, most: int = -1) -> int:
    """Where a run of at most `most` digits ends."""
    limit = len(text) if most < 0 else min(len(text), at + most)
    while at < limit:
        code = ord(text[at])
        letter = code | _LOWER_CASE_BIT
        if codes.ZERO <= code <= codes.NINE:
            value = code - codes.ZERO
        else:
            value = (
                letter - codes.LOWER_A + 10 if codes.LOWER_A <= letter <= codes.LOWER_Z else radix
            )
        if value >= radix:
            break
        at += 1
    return at


def describe(character: str) -> str:
    name = unicodedata.name(character, "")
    return f"U+{ord(character):04X}" + (f" ({name.lower()})" if name else "")


def nearest(word: str, choices: Iterable[str]) -> str:
    """The choice that `word` probably misspells, or an empty string."""
    found = difflib.get_close_matches(word[:40], list(choices), 1, 0.65)
    return found[0] if found else ""


def suggest(fault: Fault, text: str) -> Fault:
    """Add "did you mean" to a fault whose message ends in its second detail."""
    fault.details = (fault.details[0], f"; did you mean `{text}`?")
    return fault.replace_with(text)


def _invisible(pattern: re.Pattern[str], source: str, start: int, effect: str) -> list[Fault]:
    match = pattern.search(source)
    if match is None:
        return []
    at = start + match.start()
    fault = Fault("invisible-character", at, at + 1, describe(match.group()), effect)
    return [fault.offer("Remove it", at, at + 1, "")]


def symbol_advice(word: str, start: int) -> list[Fault]:
    """Warnings about a symbol without escapes."""
    if word.isascii():
        return []
    faults = _invisible(_INVISIBLE, word, start, ", and is part of this symbol")
    if len(word) > 1 and word[0] in "“„":
        fault = Fault("curly-quote", start, start + 1, word[0])
        if word[-1] in "”“":
            fault.offer("Use straight quotes", start, start + len(word), f'"{word[1:-1]}"')
        faults.append(fault)
    return faults


def _comment(kind: int, text: str, start: int, end: int, faults: list[Fault]) -> Green:
    source = text[start:end]
    if not source.isascii():
        faults += _invisible(_REORDERING, source, start, ", and reorders the text around it")
    return tokens.with_faults(kind, text, start, end, faults)


def line_comment(text: str, start: int) -> Green:
    """A comment up to a line feed, without the CR of a CRLF."""
    end = text.find("\n", start)
    if end < 0:
        end = len(text)
    elif ord(text[end - 1]) == codes.RETURN:
        end -= 1
    faults: list[Fault] = []
    if text.find("\r", start, end) < 0:
        if text.isascii():
            return tokens.plain(kinds.LINE_COMMENT, end - start)
    else:
        match = _CODE_AFTER_CR.search(text, start, end)
        if match is not None:
            at = match.start()
            fault = Fault("code-in-comment", at, match.end())
            faults.append(fault.offer("End the line with a line feed", at, at + 1, "\n"))
    return _comment(kinds.LINE_COMMENT, text, start, end, faults)


def block_comment(text: str, start: int, inside: int) -> Green:
    """A nesting comment whose text begins at `inside`."""
    depth = 1
    for match in _BLOCK_MARK.finditer(text, inside):
        depth += 1 if match.group() == "#|" else -1
        if not depth:
            return _comment(kinds.BLOCK_COMMENT, text, start, match.end(), [])
    fault = Fault("unclosed-comment", start, inside, "|#").at_end(True)
    return tokens.with_faults(kinds.BLOCK_COMMENT, text, start, len(text), [fault])


def closing_mark(text: str, at: int, mark: str) -> int:
    """The first `mark` from `at` on that no backslash escapes, or -1."""
    found = text.find(mark, at)
    while found >= 0:
        escape = text.find("\\", at, found)
        if escape < 0:
            break
        at = escape + 2
        if at > found:
            found = text.find(mark, at)
    return found


def unclosed_string(start: int, inside: int) -> Fault:
    return Fault("unclosed-string", start, inside).at_end(True)


def quoted(kind: int, text: str, start: int, inside: int, mark: str) -> Green:
    """A token that runs to the next `mark` that no backslash escapes."""
    close = closing_mark(text, inside, mark)
    if close >= 0:
        return tokens.spanning(kind, text, start, close + 1)
    return tokens.with_faults(kind, text, start, len(text), [unclosed_string(start, inside)])


def unclosed_symbol(text: str, at: int) -> Fault:
    """For the `|` or the backslash at `at`."""
    reason = "the `|` has no partner" if text[at] == "|" else "nothing follows the backslash"
    return Fault("unclosed-symbol", at, at + 1, reason).at_end(True)
