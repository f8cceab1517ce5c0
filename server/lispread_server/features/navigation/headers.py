"""What a definition says of itself: its header, its parameters and its documentation."""

from __future__ import annotations

import os
import textwrap
from typing import NamedTuple

from lispread import parse
from lispread.tooling import Placed, clip, kinds, line_end, line_number, line_start, path_to
from lispread_server.analysis.answers import Place
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes.parts import first_part, is_form, parts_of
from lispread_server.analysis.view import Span, View
from lispread_server.features.hover import Hover

_LONGEST_HEADER = 400
_LONGEST_DOCUMENTATION = 2000
_MOST_COMMENT_LINES = 30
_LAMBDAS = ("lambda", "λ", "lambda*")
_CALLABLE = ("function", "macro", "method", "struct", "other")
_REST_MARKS = (".", "&rest", "&body", "#:rest")
_NOUNS = {
    "key": "parameter",
    "matched": "variable",
    "pattern": "pattern variable",
    "slot": "variable",
    "gathered": "variable",
    "gensym": "variable",
    "other": "name",
    "special": "variable",
    "setter": "function",
    "term": "pattern variable",
    "sort": "non-terminal",
}


class Signature(NamedTuple):
    label: str
    parameters: list[Span]  # in the label
    active: int | None
    documentation: str


class _Header(NamedTuple):
    text: str  # the definition up to its body
    parameters: list[str] | None
    documentation: str


def _words(view: View, parts: list[Placed]) -> list[str]:
    return [" ".join(each.source(view.text).split()) for each in parts]


def _leading_comment(text: str, start: int) -> str:
    lines: list[str] = []
    at = line_start(text, start)
    is_first_on_line = not text[at:start].strip()
    while is_first_on_line and at and len(lines) < _MOST_COMMENT_LINES:
        at = line_start(text, at - 1 - text.endswith("\r\n", 0, at))
        line = text[at : line_end(text, at)].strip()
        if not line.startswith(";"):
            break
        lines.insert(0, line.lstrip(";"))
    return textwrap.dedent("\n".join(lines)).strip()


def _docstring(view: View, rest: list[Placed]) -> str:
    options = [
        parts_of(each) for each in rest if view.head(each.node, each.start) == "" and is_form(each)
    ]
    said = [
        parts[1] for parts in options if _words(view, parts[:1]) == [":documentation"] and parts[1:]
    ]
    # A string that is the whole body is its value.
    for each in said + rest[:1] * (len(rest) > 1):
        if each.node.kind == kinds.STRING:
            lines = each.source(view.text)[1:-1].replace('\\"', '"').splitlines() or [""]
            return "\n".join([lines[0], textwrap.dedent("\n".join(lines[1:]))]).strip()
    return ""


def _header(view: View, place: Place) -> _Header | None:
    forms = [each for each in path_to(view.root, place.start) if is_form(each)]
    if not forms:
        return None
    inner = parts_of(forms[-1])
    index = next((n for n, each in enumerate(inner) if each.end >= place.end), 0)
    form, rest, parameters, end = forms[-1], inner[index + 1 :], None, place.end
    is_callable = place.kind in _CALLABLE
    if (
        index == 0
        and is_callable
        and len(forms) > 1
        and not view.vocabulary.has_packages
        and view.vocabulary.defines(view.head(forms[-2].node, forms[-2].start))
    ):
        form, end = forms[-2], form.end
        parameters, rest = _words(view, forms[-1].data()[1:]), parts_of(form)[2:]
    elif is_callable and not place.is_generated:
        is_lambda = bool(rest) and view.head(rest[0].node, rest[0].start) in _LAMBDAS
        rest = parts_of(rest[0])[1:] if is_lambda else rest
        has_list = is_lambda or view.vocabulary.has_packages or place.kind == "struct"
        at = (
            next((n for n, each in enumerate(rest[:3]) if each.node.kind == kinds.LIST), None)
            if has_list
            else None
        )
        if at is not None:
            parameters, end, rest = _words(view, rest[at].data()), rest[at].end, rest[at + 1 :]
    elif view.vocabulary.has_packages and place.kind in ("variable", "constant") and index:
        rest = [*rest[1:], form]  # the documentation follows the value
    if parameters is None:
        end = min(max(line_end(view.text, place.start), end), form.end)
    start = form.start if place.start - form.start < _LONGEST_HEADER // 2 else place.start
    documentation = _docstring(view, rest) or _leading_comment(view.text, form.start)
    text = clip(" ".join(view.text[start:end].split()), _LONGEST_HEADER)
    return _Header(
        text + " ..." * (end < form.end), parameters, documentation[:_LONGEST_DOCUMENTATION]
    )


def _standard_header(names: Names, key: str) -> tuple[str, _Header] | None:
    kind, _, written = names.view.vocabulary.standard.get(key, "").partition(" ")
    view = View(parse(written, names.view.tree.dialect))
    lists = [each for each in parts_of(Placed(view.root, 0)) if each.node.kind == kinds.LIST]
    parameters = _words(view, lists[0].data()) if lists else None
    text = key if parameters is None else f"({' '.join([key, *parameters])})"
    return (kind, _Header(text, parameters, "")) if kind else None


def _described(names: Names, use: Use) -> tuple[str, _Header] | None:
    """A sentence about the name, and its header."""
    if use.meaning is None or not use.meaning.places:
        found = (
            _standard_header(names, use.key)
            if use.occurrence and names.kind(use.occurrence)
            else None
        )
        return found and (f"A standard {found[0]}.", found[1])
    place = use.meaning.places[0]
    view = names.view if place.path == names.path else names.sources.view(place.path)
    header = _header(view, place) if view else None
    if view is None or header is None:
        return None
    file = "" if place.path == names.path else f" of {os.path.basename(place.path)}"
    noun = _NOUNS.get(place.kind, place.kind)
    article, line = "An" if noun[0] in "aeiou" else "A", line_number(view.text, place.start)
    return f"{article} {noun}, from line {line}{file}.", header


def hover_on_name(names: Names, offset: int) -> Hover | None:
    use = names.at(offset)
    found = _described(names, use) if use is not None and offset < use.end else None
    if use is None or found is None:
        return None
    note, header = found
    return Hover(use.start, use.end, note, f"{header.text}\n\n{header.documentation}".strip())


def call_around(view: View, offset: int) -> Placed | None:
    """The innermost form whose head is a name that the cursor is past."""
    code_end = len(view.text[max(offset - _LONGEST_HEADER, 0) : offset].rstrip()) + max(
        offset - _LONGEST_HEADER, 0
    )
    for form in path_to(view.root, max(code_end - 1, 0))[::-1]:
        head = first_part(form) if is_form(form) else None
        is_open = offset < form.end or not form.node.children or not form.node.children[-1].width
        if head is not None and head.node.kind == kinds.SYMBOL and head.end < offset and is_open:
            return form
    return None


def _active(parameters: list[str], given: list[str], takes_values: bool) -> int | None:
    """`given` are the arguments up to the one at the cursor, which may be empty."""

    def is_keyword(word: str) -> bool:
        return word.startswith("#:" if takes_values else ":")

    named = {
        word.lstrip("(").split()[0].strip("():#"): n
        for n, word in enumerate(parameters)
        if word.strip("() ")
    }
    keyword = next((word for word in given[-2:] if is_keyword(word)), None)
    if (
        keyword is not None
        and (takes_values or "&key" in parameters)
        and keyword.lstrip("#:") in named
    ):
        return (
            parameters.index(keyword) + 1 if keyword in parameters else named[keyword.lstrip("#:")]
        )
    count = len(given) - 1 - 2 * sum(map(is_keyword, given[:-1])) * takes_values
    for index, word in enumerate(parameters):
        earlier = parameters[index - 1] if index else ""
        if earlier in _REST_MARKS or parameters[index + 1 : index + 2] == ["..."]:
            return index
        if word in ("&key", "&aux", "#:key"):
            break
        if not word.startswith(("&", "#:", ".")) and not (
            takes_values and is_keyword(earlier) and earlier != "#:optional"
        ):
            if count <= 0:
                return index
            count -= 1
    return None


def signature(names: Names, call: Placed, offset: int) -> Signature | None:
    head, *arguments = parts_of(call)
    use = names.at(head.end)
    found = _described(names, use) if use else None
    if use is None or found is None or found[1].parameters is None:
        return None
    parameters, vocabulary = found[1].parameters, names.view.vocabulary
    given = _words(names.view, [each for each in arguments if each.end < offset])
    given += _words(
        names.view, [each for each in arguments if each.start <= offset <= each.end][-1:]
    ) or [""]
    label, spans = f"({use.key}", []
    for word in parameters:
        spans.append((len(label) + 1, len(label) + 1 + len(word)))
        label += f" {word}"
    active = _active(parameters, given, vocabulary.keywords_take_values)
    return Signature(f"{label})", spans, active, found[1].documentation)
