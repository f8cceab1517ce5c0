"""What to show of a name, in a hover or beside a completion."""

from __future__ import annotations

import os

from lispread.tooling import clip, line_end, line_number
from lispread_server.analysis.guides import About, Defined, about
from lispread_server.analysis.headers import leading_comment
from lispread_server.analysis.names import Names, Use
from lispread_server.features.hover import Hover

_LONGEST_HEADER = 400
_LONGEST_DOCUMENTATION = 2000
_NOUNS = {
    **dict.fromkeys(["matched", "slot", "gathered", "gensym", "special"], "variable"),
    **dict.fromkeys(["pattern", "term"], "pattern variable"),
    "key": "parameter",
    "other": "name",
    "setter": "function",
    "sort": "non-terminal",
}


def _noun(kind: str) -> str:
    noun = _NOUNS.get(kind, kind)
    return f"{'An' if noun[0] in 'aeiou' else 'A'} {noun}"


def documentation(found: About) -> str:
    if found.documented and found.documented.summary:
        return found.documented.summary
    if found.defined is None:
        return ""
    _, view, header = found.defined
    said = header.documentation or leading_comment(view.text, header.form.start)
    return said[:_LONGEST_DOCUMENTATION]


def _opening(defined: Defined) -> str:
    """A definition up to its body, or else to the end of its name's line."""
    place, view, (form, end, *_) = defined
    if end < place.end:
        end = min(line_end(view.text, place.start), form.end)
    start = form.start if place.start - form.start < _LONGEST_HEADER // 2 else place.start
    return clip(" ".join(view.text[start:end].split()), _LONGEST_HEADER) + " ..." * (end < form.end)


def describe(names: Names, use: Use, found: About) -> Hover:
    calls = [each.label(use.key) for each in found.signatures]
    link = found.documented.entry.address if found.documented else ""
    if found.documented and (found.defined is None or found.documented.summary):
        entry, _, summary = found.documented
        note = f"{_noun(entry.kind)} of {entry.library}." if entry.library else ""
        code = summary or "\n".join(calls) or use.key
        return Hover(use.start, use.end, note or f"A standard {entry.kind}.", code, link)
    assert found.defined is not None
    place, view, header = found.defined
    file = "" if place.path == names.path else f" of {os.path.basename(place.path)}"
    note = f"{_noun(place.kind)}, from line {line_number(view.text, place.start)}{file}."
    shows_parameters = header.end > place.end and header.form.start < place.start
    lines = [*header.declarations, _opening(found.defined), *calls * (not shows_parameters)]
    code = "\n".join([*lines, "", documentation(found)]).strip()
    return Hover(use.start, use.end, note, code, link)


def hover_on_name(names: Names, offset: int) -> Hover | None:
    use = names.at(offset)
    found = about(names, use) if use is not None and offset < use.end else None
    return describe(names, use, found) if use and found else None
