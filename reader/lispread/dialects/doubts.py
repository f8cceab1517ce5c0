"""Which stretches of a text we only guess at, because a reader that we cannot run has a say."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from lispread.dialects.macro_characters import MacroCharacters
from lispread.parser import reading
from lispread.parser.reading import Reading
from lispread.syntax import green, kinds
from lispread.syntax.diagnostics import Doubt, clip
from lispread.syntax.lines import line_end
from lispread.syntax.paragraphs import paragraph_end, paragraph_start
from lispread.syntax.walking import Placed, faults_in, flagged, path_to

_NOT_CODE = re.compile(r'#\\.|"(?:[^"\\]|\\.)*+"|;[^\n]*+', re.S)
# What readtables are known to give a meaning to: long strings, markup, other brackets and more.
_ODD_SYNTAX = re.compile(r"</?[a-zA-Z:][^\s()<>]*+(?:>|\s++[\w-]++=)|/>|[{}«»“”]|#[^\s\'(:\\+.|-]")
# Other brackets, and round ones that touch a word or follow a lone mark, as in `/a(b/` or `?)`.
_MAY_BE_OWNED = re.compile(r"""[\[\]{}]|[^\s()'`,@#.\0]\(|\)[^\s()\0]|\s[^\w\s()\0]\)""")
_LONG_STRING = re.compile(r'"""((?:[^"\\]++|\\.|"(?!""))*+)"""', re.S)
_CHANGE = re.compile(r"""\(\s*+([^\s()]++)\s*+['"]?+([^\s()"]*+)""")
_ESCAPE = re.compile(r"\\.", re.S)
_NAMED_CHARACTER = re.compile(r"#\\(\S)(?!\w)")
_PLAIN_USE = re.compile(r"""#[0-9]*+(.)(?:[('`,]|[^\s()"|;]*+(?:[\s)]|\Z))""")


class Readtables(NamedTuple):
    """How a dialect's programs change their own reader."""

    change: re.Pattern[str]  # a call that does, from its opener on
    harmless: re.Pattern[str]  # such a call, if we read what it turns on
    well_known: re.Pattern[str]  # one that needs no warning
    ordinary: re.Pattern[str]  # a use of a `#` macro that is known to take one plain datum
    last_form: re.Pattern[str] | None = None  # one that ends the loading, with other text after it
    keep_layout: frozenset[str] = frozenset()  # the names of those that read no raw text


def _by_language(strict: Reading) -> Iterator[Doubt]:
    text = strict.text
    for fault, base in faults_in(strict.root):
        start = base + fault.start
        name = clip(fault.details[0])
        if fault.code == "unknown-language":
            yield Doubt(start, len(text), f"`{name}` is an unknown language", fault.code, True)
        elif fault.code == "limit-exceeded":
            yield Doubt(0, len(text), name, fault.code, True)
        elif fault.code == "foreign-text":
            token = path_to(strict.root, start)[-1]
            end = token.end if token.node.kind == kinds.OPAQUE else len(text)
            yield Doubt(start, end, f"it is {name}", fault.code)


def readtable_name(text: str, start: int) -> str:
    """Of the change at `start`: the readtable that it names, or else the call's own name."""
    call = _CHANGE.match(text, start)
    if call is None:
        return ""
    head, argument = (each.rpartition(":")[2].lower() for each in call.groups())
    return argument if head in ("in-readtable", "use-syntax") else head


def _changes(strict: Reading, readtables: Readtables) -> Iterator[re.Match[str]]:
    for call in readtables.change.finditer(strict.text):
        path = path_to(strict.root, call.start())
        is_code = path[-1].node.role == green.OPENER
        is_live = all(placed.node.kind not in kinds.COMMENTS for placed in path)
        if is_code and is_live and not readtables.harmless.match(strict.text, call.start()):
            yield call


def _long_strings(strict: Reading) -> Iterator[re.Match[str]]:
    """Those that hold quotes, which standard syntax takes for strings with code between them."""
    text = strict.text
    at = text.find('"""')
    while at >= 0:
        long = _LONG_STRING.match(text, at)
        if long is None:
            return
        token = path_to(strict.root, at)[-1]
        if token.node.kind != kinds.STRING or token.start != at:
            at = text.find('"""', at + 1)
            continue
        if '"' in _ESCAPE.sub("", long[1]):
            yield long
        at = text.find('"""', long.end())


def _by_long_strings(strict: Reading) -> Iterator[Doubt]:
    """They show a readtable, which another file may have set."""
    text = strict.text
    reason = '`"""` may start a long string, by a readtable that is set elsewhere'
    for count, long in enumerate(_long_strings(strict)):
        if not count:
            yield Doubt(long.start(), len(text), reason, "custom-readtable")
        if reading.read(strict.grammar, f"({long[0]})").root.flags & green.BROKEN:
            start = paragraph_start(text, long.start() + 1)
            yield Doubt(start, len(text), reason, "custom-readtable", True)
            return


def _may_take_raw_text(text: str, use: int, readtables: Readtables) -> bool:
    """As `#/a(/` and `#>END` may. `#@(...)` and `#$NAME` are followed by ordinary data."""
    if readtables.ordinary.match(text, use):
        return False
    plain = _PLAIN_USE.match(text, use)
    if plain is None:
        return True
    mark, end = plain.group(1), plain.end()
    if text[end - 1] in "('`,":
        return False
    # Raw text ends at the same mark, or at a tag that comes again on a line of its own.
    closed = re.compile(f"(?<!#){re.escape(mark)}").search(text, end, line_end(text, end))
    tag = plain.group()[2:].strip()
    is_closed = closed is not None or tag.rstrip(")").endswith(mark)
    tagged = text[end - 1] in "\r\n" and (not tag or f"\n{tag}" in text[end - 1 :])
    return (is_closed and not mark.isalnum()) or tagged


def _is_broken_alone(strict: Reading, start: int) -> bool:
    paragraph = strict.text[start : paragraph_end(strict.text, start)]
    return bool(reading.read(strict.grammar, paragraph).root.flags & green.BROKEN)


def _without_declared(code: str, strict: Reading) -> str:
    """What a project has declared is read for certain, so it explains no slip."""
    macros: MacroCharacters | None = getattr(strict.grammar.mode, "macros", None)
    for mark in [*macros.shapes, *macros.closers] if macros else []:
        code = code.replace(mark, " ").replace(mark.upper(), " ")
    return code


def _unbalanced_by_readtable(strict: Reading, change: int, readtables: Readtables) -> int:
    """The first form after `change` that does not pair up and shows syntax of its own, or -1."""
    text = strict.text
    calls = [call.end() for call in readtables.change.finditer(text, change)]
    named = [_NAMED_CHARACTER.search(text, end, end + 80) for end in calls]
    marks = {each.group(1) for each in named if each is not None} - {"#"}
    if marks & set('()"|;\\'):
        return change
    start = paragraph_start(text, change + 1)
    while start < len(text):
        end = paragraph_end(text, start)
        # A string leaves a trace, since a `#` before it is syntax too.
        code = _without_declared(_NOT_CODE.sub("\0", text[start:end]), strict)
        odd = _ODD_SYNTAX.search(code) is not None or any(mark in code for mark in marks)
        if odd and _is_broken_alone(strict, start):
            return start
        start = end
    return -1


def _guessed_tokens(strict: Reading) -> list[Placed]:
    return [each for each in flagged(strict.root, 0, green.GUESSED) if not each.node.children]


def _is_macro(token: Placed) -> bool:
    form = token.node.form
    return (token.node.kind if form is None else form.kind) in (kinds.READER_MACRO, kinds.ERROR)


def _by_readtable(
    strict: Reading, readtables: Readtables, vouched: frozenset[str]
) -> Iterator[Doubt]:
    text = strict.text
    broken = bool(strict.root.flags & green.BROKEN)
    changes = list(_changes(strict, readtables))
    if changes:
        change, plain = changes[0], vouched | readtables.keep_layout
        reason = "the file changes its readtable"
        known = readtables.well_known.match(text, change.start()) is not None
        others = [each for each in changes if readtable_name(text, each.start()) not in plain]
        for each in dict.fromkeys([change, *others[:1]]):
            start, keeps_layout = each.start(), each not in others
            yield Doubt(start, len(text), reason, "custom-readtable", False, known, keeps_layout)
        start = _unbalanced_by_readtable(strict, change.start(), readtables) if broken else -1
        if start >= 0:
            yield Doubt(start, len(text), reason, "custom-readtable", True)
    last = readtables.last_form and readtables.last_form.search(text)
    if last and path_to(strict.root, last.start())[-1].node.kind == kinds.WHITESPACE:
        yield Doubt(last.end(), len(text), "loading ends before it", "custom-readtable", True, True)
    checked = -1
    for token in _guessed_tokens(strict):
        if not _is_macro(token):
            if token.node.flags & green.MULTILINE and token.node.kind == kinds.SYMBOL:
                reason = "implementations differ on where this symbol ends"
                yield Doubt(token.start, token.end, reason, "custom-readtable")
        elif token.node.kind != kinds.ERROR and _may_take_raw_text(text, token.start, readtables):
            reason = f"`{text[token.start : token.start + 2]}` may read raw text"
            yield Doubt(token.start, len(text), reason, "custom-readtable")
            start = paragraph_start(text, token.start + 1)
            if not broken or (start > checked and _is_broken_alone(strict, start)):
                yield Doubt(
                    start if broken else token.start, len(text), reason, "custom-readtable", True
                )
                return
            checked = start


def doubts_in(
    strict: Reading, readtables: Readtables | None, vouched: frozenset[str]
) -> list[Doubt]:
    found = list(_by_language(strict))
    if readtables is not None and strict.header is not None:
        found += _by_readtable(strict, readtables, vouched)
        found += _by_long_strings(strict)
    return sorted(found, key=lambda doubt: doubt.start)


def may_own_bracket(doubts: list[Doubt], text: str, start: int, end: int) -> bool:
    """Whether a custom readtable may own a bracket in the top-level forms around this span."""
    if not any(doubt.code == "custom-readtable" and doubt.start < end for doubt in doubts):
        return False
    forms = text[paragraph_start(text, start + 1) : paragraph_end(text, end)]
    return _MAY_BE_OWNED.search(_NOT_CODE.sub("\0", forms)) is not None
