"""Everything in Common Lisp that starts with `#`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Final

from lispread.dialects import scanning
from lispread.dialects.common_lisp import characters, forms, numbers
from lispread.dialects.common_lisp.features import Conditional
from lispread.dialects.scanning import char_at, digits_end
from lispread.syntax import green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green
from lispread.syntax.marks import small_number

if TYPE_CHECKING:
    from lispread.dialects.common_lisp.lexer import LispMode

RADIXES: Final = {"b": 2, "o": 8, "x": 16}
_LITERALS: Final = {"c": kinds.COMPLEX, "a": kinds.ARRAY, "s": kinds.STRUCTURE, "p": kinds.PATHNAME}
_ESCAPE: Final = re.compile(r"\\(.)|\|((?:[^|\\]++|\\.)*+)\|", re.S)
_INTERPOL_OPENER: Final = re.compile(r"[rR]?[xX]?([\"'|#/(<\[{])")
_INTERPOL_PIECE: Final = re.compile(r'\\.|[$@]\{(?:[^"{}\n]++|"[^"\n]*+")*+\}|.', re.S)
# Uses of well-known reader macros, by the shape that their owners give them.
_WELL_KNOWN: Final = re.compile(
    r"""\#(?: [$_&/>][a-z_<*]                  # Clozure's foreign names and Objective-C messages
           | [@k]"                           # its Objective-C strings, and Hemlock's keys
           | [0-9]?"[a-z{][\w.{}$]{1,99}+"   # ABCL's Java methods and fields
           | \?(?:r?x?["/]|r?x?[({\[<|\#'])  # cl-interpol
    )""",
    re.I | re.X,
)
_SCRIPT_LINE: Final = re.compile(r"#![/ ][^\n]*+")
_INTERPOL_CLOSERS: Final = {"(": ")", "<": ">", "[": "]", "{": "}"}


def character_name(source: str) -> str:
    """The name in a character literal, without escapes."""
    return _ESCAPE.sub(lambda match: match.group(1) or match.group(2), source[source.index("\\") :])


def scan_sharpsign(mode: LispMode, text: str, start: int) -> Green:
    at = digits_end(text, start + 1)
    end = at + 1
    if at == len(text):
        fault = Fault("bad-dispatch", start, at, text[start:at]).at_end(True)
        return tokens.faulty(kinds.ERROR, text, fault)
    source = text[start:end]
    known = mode.openers.get(source)
    if known is not None:
        return known
    mark = text[at].lower()
    argument = small_number(text[start + 1 : at]) if at > start + 1 else -1
    if "#" + mark in mode.macros.shapes:
        return mode.scan_macro("#" + mark, text, start, end)
    if mark == "|":
        return scanning.block_comment(text, start, end)
    if mark in "\\:*":
        return _scan_token(mode, text, start, at, argument)
    if mark in "=#":
        return _scan_label(mode, text, start, end, argument)
    if mark in "boxr":
        return _scan_radix(mode, text, start, end, RADIXES.get(mark, argument))
    if mark in ")<\b \t\n\f\r":
        hint = "; it prints an object that cannot be read back" if mark == "<" else ""
        end = end if mark == "<" else at
        fault = Fault("bad-dispatch", start, end, text[start:end], hint)
        if mode.tentative and not mode.suppressed():
            return tokens.plain(kinds.SYMBOL, end - start)
        return tokens.faulty(kinds.ERROR, text, fault)
    form = _form(mode, mark)
    if form is None:
        return _scan_unknown(mode, text, start, end)
    if mark == "." and not (mode.options.read_eval or mode.tentative):
        fault = Fault("disabled-syntax", start, end, source, "while read-eval is off")
        return tokens.faulty_opener(form, start, end, fault)
    form.checked = form.checked or (mark == "(" and argument >= 0)
    return mode.keep_opener(source, form)


def _form(mode: LispMode, mark: str) -> Form | None:
    if mark == "'":
        return Form(kinds.FUNCTION, mode, mode, "")
    if mark == "(":
        return forms.Vector(kinds.VECTOR, mode, mode, ")")
    if mark == ".":
        return Form(kinds.READ_EVAL, mode, mode.with_backquotes(0), "")
    if mark in "+-":
        return Conditional(mode, mode.feature_mode())
    if mark in _LITERALS:
        commas_refused = mark in "as" and mode.backquotes > 0
        return forms.Literal(
            _LITERALS[mark], mode, mode.with_backquotes(-1) if commas_refused else mode
        )
    return None


def _scan_token(mode: LispMode, text: str, start: int, at: int, argument: int) -> Green:
    """A character, an uninterned symbol or a bit vector."""
    mark = text[at]
    kind = kinds.CHARACTER if mark == "\\" else kinds.SYMBOL if mark == ":" else kinds.BIT_VECTOR
    faults: list[Fault] = []
    end = mode.word_end(text, at if mark == "\\" else at + 1, faults)
    if faults or mode.tentative or (kind == kinds.CHARACTER and end == at + 2):
        return tokens.with_faults(kind, text, start, end, faults)
    source = text[start:end]
    word = text[at + 1 : end]
    if kind == kinds.CHARACTER:
        name = character_name(source)
        if not (characters.character_value(name) or characters.is_key(name)):
            fault = Fault("unknown-character-name", start, end, source)
            meant = scanning.nearest(name.lower(), [n for n in characters.NAMES if len(n) > 3])
            faults.append(scanning.suggest(fault, "#\\" + meant.title()) if meant else fault)
    elif kind == kinds.SYMBOL:
        if ":" in _ESCAPE.sub("", word):
            faults.append(Fault("bad-package-marker", start, end, source, "cannot have a package"))
        elif word.lstrip("+-").isdecimal() and numbers.number_class(word, 10):
            faults.append(
                Fault("bad-literal", start, end, "the name after `#:` cannot be a number")
            )
    elif word.strip("01"):
        faults.append(Fault("bad-literal", start, end, "a bit vector holds only 0 and 1"))
    elif argument >= 0 and (len(word) > argument or (argument and not word)):
        reason = f"this bit vector declares a length of {argument}, but has {len(word)} bits"
        faults.append(Fault("bad-length", start, end, reason))
    return tokens.with_faults(kind, text, start, end, faults)


def _ignored(width: int) -> Green:
    return tokens.plain(kinds.DIRECTIVE, width)


def _scan_label(mode: LispMode, text: str, start: int, end: int, argument: int) -> Green:
    defines = text[end - 1] == "="
    if mode.tentative and not defines:
        return Green(kinds.LABEL_REFERENCE, green.DATUM, end - start, 0, green.NO_CHILDREN, None)
    if mode.suppressed() or (mode.tentative and argument < 0):
        return _ignored(end - start)
    fault = Fault("bad-label", start, end, text[start:end], "needs a number")
    if not defines:
        return mode.token(kinds.LABEL_REFERENCE, text, start, end, fault if argument < 0 else None)
    form = Form(kinds.LABEL, mode, mode, "")
    return (
        tokens.faulty_opener(form, start, end, fault)
        if argument < 0
        else tokens.opener(form, end - start)
    )


def _scan_radix(mode: LispMode, text: str, start: int, digits: int, base: int) -> Green:
    valid = 2 <= base <= 36
    end = digits_end(text, digits, base)
    if valid and end > digits and mode.is_delimited(text, end):
        return tokens.plain(kinds.NUMBER, end - start)
    faults: list[Fault] = []
    apart = mode.is_delimited(text, digits) or text[digits] == "#"
    if valid and apart and not mode.suppressed():
        return tokens.opener(
            forms.Literal(kinds.MODE_SWITCH, mode, mode.with_base(base)), digits - start
        )
    end = mode.word_end(text, digits, faults)
    if faults:
        return tokens.with_faults(kinds.NUMBER, text, start, end, faults)
    word = text[digits:end]
    fault: Fault | None
    if not valid:
        fault = Fault("bad-number", start, end, text[start:end], "needs a radix from 2 to 36")
    elif numbers.number_class(word, base) != numbers.RATIONAL:
        fault = Fault(
            "bad-number", start, end, text[start:end], f"is not a rational in base {base}"
        )
    else:
        fault = mode.number_fault(word, numbers.RATIONAL, start, end)
    return mode.token(kinds.NUMBER, text, start, end, fault)


def _scan_unknown(mode: LispMode, text: str, start: int, end: int) -> Green:
    """A dispatch character that only a library or another implementation defines."""
    mark = text[end - 1]
    quiet = mode.tentative or _WELL_KNOWN.match(text, start) is not None
    faults = [] if quiet else [Fault("unknown-reader-macro", start, end, "#" + mark)]
    script = _SCRIPT_LINE.match(text, start)
    if script is not None:
        return tokens.spanning(kinds.LINE_COMMENT, text, start, script.end())
    opener = _INTERPOL_OPENER.match(text, end) if mark == "?" else None
    if opener is not None or (mark == '"' and _ends_as_string(mode, text, start)):
        inside = end if opener is None else opener.end()
        close = _interpolated_end(text, inside)
        if close < 0:
            faults.append(scanning.unclosed_string(start, inside))
        return tokens.with_faults(
            kinds.STRING, text, start, len(text) if close < 0 else close, faults
        )
    if mode.suppressed() and mark != "?":
        return _ignored(end - start)
    if char_at(text, end) in ("", ")", " ", "\t", "\n", "\r"):
        return tokens.guessed(tokens.with_faults(kinds.READER_MACRO, text, start, end, faults))
    form = Form(kinds.READER_MACRO, mode, mode.skipping(False), "")
    token = tokens.guessed(tokens.opener(form, end - start))
    token.attach(faults, start)
    return token


def _ends_as_string(mode: LispMode, text: str, start: int) -> bool:
    """In skipped text SBCL passes over the two characters `#"`, and ABCL reads a string."""
    return not mode.suppressed() or _WELL_KNOWN.match(text, start) is not None


def _interpolated_end(text: str, inside: int) -> int:
    """The end of a cl-interpol string, in which brackets nest and `${...}` holds code."""
    opener = text[inside - 1]
    closer = _INTERPOL_CLOSERS.get(opener, opener)
    depth = 1
    for piece in _INTERPOL_PIECE.finditer(text, inside):
        if piece.group() == closer:
            depth -= 1
            if not depth:
                return piece.end()
        elif piece.group() == opener:
            depth += 1
    return -1
