"""Strings, byte strings, here strings and regexp literals."""

from typing import Final

from lispread.dialects.racket.regexps import pattern_problem
from lispread.dialects.scanning import closing_mark, digits_end, unclosed_string
from lispread.syntax import kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green

ESCAPES: Final = dict(zip("abtnvfre\"'\\", "\a\b\t\n\v\f\r\x1b\"'\\", strict=True))
_HEX_LENGTHS: Final = {"x": 2, "u": 4, "U": 8}


def is_scalar(code: int) -> bool:
    return code < 0xD800 or 0xDFFF < code <= 0x10FFFF


def _bad_escape(text: str, start: int, end: int, reason: str) -> Fault:
    return Fault("bad-escape", start, end, text[start:end], reason)


def _escape(text: str, at: int, is_bytes: bool, faults: list[Fault]) -> tuple[str, int]:
    """The value and the end of the escape whose backslash is at `at`."""
    end = at + 2
    if end > len(text):
        return "", len(text)
    mark = text[at + 1]
    if mark in ESCAPES:
        return ESCAPES[mark], end
    if mark == "\n" or mark == "\r":
        return "", end + 1 if text[at + 1 : end + 1] == "\r\n" else end
    if "0" <= mark <= "7":
        end = digits_end(text, at + 1, 8, 3)
        code = int(text[at + 1 : end], 8)
        if code > 255:
            faults.append(_bad_escape(text, at, end, "is above `\\377`, the largest octal escape"))
        return chr(code), end
    reason = "is not an escape in a byte string" if is_bytes else "is not an escape in a string"
    if mark == "x" or (mark in _HEX_LENGTHS and not is_bytes):
        end = digits_end(text, end, 16, _HEX_LENGTHS[mark])
        if end > at + 2:
            return _code_point(text, at, end, faults)
        reason = "needs a hexadecimal digit after it"
    fault = _bad_escape(text, at, end, reason).at_end(end == len(text) and "digit" in reason)
    faults.append(fault.replace_with("\\" + text[at:end]))
    return "", end


def _code_point(text: str, at: int, end: int, faults: list[Fault]) -> tuple[str, int]:
    code = int(text[at + 2 : end], 16)
    if is_scalar(code):
        return chr(code), end
    if text[at + 1] != "u" or code > 0xDBFF:
        faults.append(_bad_escape(text, at, end, "is not the code of a Unicode character"))
        return "", end
    seen = end + 1 if text[end : end + 1] == "\\" else end
    if text[end : end + 2] == "\\u":
        seen = digits_end(text, end + 2, 16, 4)
        low = int("0" + text[end + 2 : seen], 16)
        if 0xDC00 <= low <= 0xDFFF:
            return chr(0x10000 + ((code - 0xD800) << 10) + low - 0xDC00), seen
    fault = _bad_escape(text, at, end, "is half of a surrogate pair, and needs the other half")
    faults.append(fault.at_end(seen == len(text) and seen < end + 6))
    return "", end


def decode(
    text: str, at: int, end: int, is_bytes: bool, faults: list[Fault], places: list[int] | None
) -> str:
    """The characters that `at..end` stands for. `places` takes the offset of each."""
    pieces: list[str] = []
    while at < end:
        escape = text.find("\\", at, end)
        stop = end if escape < 0 else escape
        run = text[at:stop]
        pieces.append(run)
        if is_bytes and not run.isascii():
            wide = [index for index in range(at, stop) if ord(text[index]) > 255]
            faults += [Fault("non-byte-character", index, index + 1, text[index]) for index in wide]
        if places is not None:
            places.extend(range(at, stop))
        if escape < 0:
            break
        value, at = _escape(text, escape, is_bytes, faults)
        pieces.append(value)
        if value and places is not None:
            places.append(escape)
    return "".join(pieces)


def scan_string(text: str, start: int, inside: int, kind: int) -> Green:
    """A literal whose opening quote is just before `inside`."""
    close = closing_mark(text, inside, '"')
    if kind == kinds.STRING and close >= 0 and text.find("\\", inside, close) < 0:
        return tokens.spanning(kind, text, start, close + 1)
    is_bytes = kind != kinds.STRING and text[inside - 2] == "#"
    faults: list[Fault] = []
    value = decode(text, inside, len(text) if close < 0 else close, is_bytes, faults, None)
    if close < 0:
        faults.append(unclosed_string(start, inside))
        return tokens.with_faults(kind, text, start, len(text), faults)
    if kind == kinds.REGEXP and not faults:
        problem = pattern_problem(value, text[start + 1] == "p", is_bytes)
        if problem is not None:
            places: list[int] = []
            decode(text, inside, close, is_bytes, faults, places)
            places.append(close)
            reason, first, last = problem
            end = places[min(last, len(value))]
            faults.append(Fault("bad-regexp", places[first], max(end, places[first] + 1), reason))
    return tokens.with_faults(kind, text, start, close + 1, faults)


def scan_here_string(text: str, start: int) -> Green:
    head = text.find("\n", start)
    tag = text[start + 3 : len(text) if head < 0 else head]
    at = -1 if head < 0 else text.find("\n" + tag, head)
    while at >= 0:
        end = at + 1 + len(tag)
        if end == len(text) or text[end] == "\n":
            # Racket takes the line feed after the tag too.
            return tokens.spanning(kinds.HERE_STRING, text, start, min(end + 1, len(text)))
        at = text.find("\n" + tag, end)
    note = ""
    if tag.endswith("\r"):
        note = " (the carriage return is part of the tag)"
    elif tag != tag.strip():
        note = " (the spaces are part of the tag)"
    fault = Fault("unclosed-here-string", start, start + 3 + len(tag), tag, note).at_end(True)
    return tokens.with_faults(kinds.HERE_STRING, text, start, len(text), [fault])
