"""Everything in Racket that starts with `#`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Final

from lispread.dialects import lists, scanning
from lispread.dialects.lists import ListForm
from lispread.dialects.racket import extensions, forms, traits
from lispread.dialects.racket.characters import scan_character
from lispread.dialects.racket.strings import scan_here_string, scan_string
from lispread.dialects.scanning import CLOSERS, char_at, digits_end
from lispread.syntax import kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green

if TYPE_CHECKING:
    from lispread.dialects.racket.lexer import RacketMode

_BY_SETTINGS: Final = "by the reader's settings"
_BOOLEANS: Final = ("#t", "#f", "#T", "#F", "#true", "#false")
_BRACKETED: Final = re.compile(r"#(?:(s)|((?i:hash(?:eqv?|alw)?))|([fF][lx])?[0-9]*+)[(\[{]")
_REGEXP: Final = re.compile(r'#[rp]x#?"')
# Text at the end of a file that more characters could have made valid.
_CUT_SHORT: Final = re.compile(
    r"#(?:[0-9]*|<|[cC]|tru?|fa(?:ls?)?|[fF][lx][0-9]*|[rp](?:x#?)?|re(?:a(?:de?)?)?|l(?:an?)?"
    r"|(?i:h(?:a(?:s(?:h(?:e(?:qv?)?|a(?:lw?)?)?)?)?)?))"
)
_LATER_THAN_MZSCHEME: Final = re.compile(r"#(?:s|[fF][lx][0-9]*|(?i:hash(?:eqv|alw))).")


def disabled(form: Form, text: str, start: int, end: int, reason: str) -> Green:
    fault = Fault("disabled-syntax", start, end, text[start:end], reason)
    return tokens.faulty_opener(form, start, end, fault)


def scan_dispatch(mode: RacketMode, text: str, start: int) -> Green:
    mark = char_at(text, start + 1)
    if not mark:
        return _unknown(mode, text, start)
    if mode.flags & traits.NUMBERS and mark not in "|;!eixobdEIXOBD":
        faults: list[Fault] = []  # the vector reports the token, unless it never ends
        return tokens.with_faults(
            kinds.ERROR, text, start, mode.word_end(text, start, faults), faults
        )
    if mark in "tfTF" and mode.is_delimited(text, start + 2):
        return tokens.plain(kinds.BOOLEAN, 2)
    if mark in ":%":
        return mode.scan_word(text, start)
    if mark in "'`,":
        return mode.scan_quote(text, start, start + 1)
    if mark == "\\":
        return scan_character(text, start)
    if mark == '"':
        return scan_string(text, start, start + 2, kinds.BYTE_STRING)
    if mark == "|":
        return scanning.block_comment(text, start, start + 2)
    if mark in "eixobdEIXOBD":
        return mode.scan_prefixed_number(text, start)
    if mark == ";":
        if mode.flags & traits.HASH_ENTRIES:
            return tokens.opener(forms.EntryComment(mode), 2)
        if mode.cdot:
            return tokens.opener(
                forms.JoinedComment(kinds.DATUM_COMMENT, mode, mode.derive(), ""), 2
            )
        if mode.flags & traits.COMMENT_VALUES:
            form = Form(kinds.DATUM_COMMENT, mode, mode.derive(traits.COMMENT_VALUES), "")
            form.takes_comment = True
            return tokens.opener(form, 2)
        return _prefix(mode, "#;", kinds.DATUM_COMMENT)
    if mark == "&":
        if mode.options.accept_box:
            return _prefix(mode, "#&", kinds.BOX)
        return disabled(
            Form(kinds.BOX, mode, mode.derive(), ""), text, start, start + 2, _BY_SETTINGS
        )
    return _scan_rarer(mode, text, start)


def _prefix(mode: RacketMode, source: str, kind: int) -> Green:
    known = mode.known_opener(source)
    return known or mode.keep_opener(source, Form(kind, mode, mode.derive(), ""))


def _scan_rarer(mode: RacketMode, text: str, start: int) -> Green:
    match = _BRACKETED.match(text, start)
    if match is not None:
        return _bracketed(mode, text, match)
    match = _REGEXP.match(text, start)
    if match is not None:
        return scan_string(text, start, match.end(), kinds.REGEXP)
    head = text[start : start + 3]
    if head == "#<<":
        return scan_here_string(text, start)
    if head.lower() in ("#ci", "#cs") and not mode.flags & traits.HASH_ENTRIES:
        folded = head[2] in "iI"
        inner = mode.derive(traits.FOLD_CASE) if folded else mode.derive(0, traits.FOLD_CASE)
        return tokens.opener(forms.CaseSwitch(kinds.MODE_SWITCH, mode, inner, ""), 3)
    end = digits_end(text, start + 1)
    if end > start + 1 and char_at(text, end) in ("=", "#"):
        return _label(mode, text, start, end + 1)
    return extensions.scan_extension(mode, text, start) or _unknown(mode, text, start)


def _bracketed(mode: RacketMode, text: str, match: re.Match[str]) -> Green:
    source = match.group()
    known = mode.known_opener(source)
    if known is not None:
        return known
    closer = CLOSERS[source[-1]]
    inner = mode.derive()
    code = bool(mode.flags & traits.CODE)
    refusal = "" if source[-1] in mode.brackets else _BY_SETTINGS
    form: Form
    if match.group(1):
        form = forms.Prefab(mode, inner, closer, mode.dots(True), code)
    elif match.group(2):
        entries = mode.derive(traits.HASH_ENTRIES)
        form = forms.HashTable(kinds.HASH, mode, entries, closer, lists.NO_DOT)
    elif match.group(3):
        inner = mode.derive(traits.NUMBERS)
        form = forms.NumberVector(kinds.NUMBER_VECTOR, mode, inner, closer, lists.NO_DOT)
        refusal = "in code, only in data" if code else refusal
    elif source == "#{" and mode.flags & traits.TYPED:
        form = forms.Annotation(kinds.ANNOTATION, mode, inner, closer, lists.NO_DOT)
    elif len(source) > 2:
        form = forms.SizedVector(kinds.VECTOR, mode, inner, closer, mode.dots(False))
    else:
        form = ListForm(kinds.VECTOR, mode, inner, closer, mode.dots(False))
    if mode.flags & traits.MZSCHEME and _LATER_THAN_MZSCHEME.fullmatch(source):
        refusal = "in MzScheme"
    if refusal:
        return disabled(form, text, match.start(), match.end(), refusal)
    return mode.keep_opener(source, form)


def _label(mode: RacketMode, text: str, start: int, end: int) -> Green:
    source = text[start:end]
    fault: Fault | None = None
    if mode.flags & traits.CODE and not mode.options.syntax_accept_graph:
        fault = Fault("disabled-syntax", start, end, source, "in code, only in data")
    elif not mode.flags & traits.CODE and not mode.options.accept_graph:
        fault = Fault("disabled-syntax", start, end, source, _BY_SETTINGS)
    elif len(source) > 10:
        fault = Fault("bad-label", start, end, source, "has more than eight digits")
    if source[-1] == "#":
        return tokens.with_faults(kinds.LABEL_REFERENCE, text, start, end, [fault] if fault else [])
    if mode.flags & traits.CODE:
        form: Form = forms.SyntaxLabel(kinds.LABEL, mode, mode.derive(), "")
    else:
        form = Form(kinds.LABEL, mode, mode.derive(), "")
    return (
        tokens.faulty_opener(form, start, end, fault) if fault else tokens.opener(form, end - start)
    )


def _unknown(mode: RacketMode, text: str, start: int) -> Green:
    end = start + 1
    while not mode.is_delimited(text, end):
        end += 1
    word = text[start:end]
    known = _BOOLEANS[:4] if mode.flags & traits.MZSCHEME else _BOOLEANS
    if word in known:
        return tokens.plain(kinds.BOOLEAN, end - start)
    fault = Fault("bad-dispatch", start, end, word)
    fault.at_end(end == len(text) and _CUT_SHORT.fullmatch(word) is not None)
    if mode.flags & traits.CODE and word[1:3].lower() in ("fl", "fx"):
        fault.at_end(False)
    meant = scanning.nearest(word.lower(), known[4:]) if len(word) > 3 else ""
    return tokens.faulty(kinds.ERROR, text, scanning.suggest(fault, meant) if meant else fault)
