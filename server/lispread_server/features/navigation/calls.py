"""The call around the cursor: its signatures, and the parameter that the cursor stands for."""

from __future__ import annotations

from typing import NamedTuple

from lispread.tooling import Placed, kinds, line_start, path_to
from lispread_server.analysis import signatures as roles
from lispread_server.analysis.guide import Guide
from lispread_server.analysis.guides import about, guide_of
from lispread_server.analysis.headers import source_of
from lispread_server.analysis.manuals import split
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import first_part, is_form, parts_of
from lispread_server.analysis.signatures import Signature
from lispread_server.analysis.view import Span, View
from lispread_server.features.navigation.descriptions import documentation

_FARTHEST_CODE = 400  # before the cursor, over white space
_DEEPEST = 3  # lists in a macro's lambda list


class Shown(NamedTuple):
    label: str
    parameters: list[Span]  # in the label
    active: int | None
    keywords: tuple[str, ...] = ()  # that may come next


class Help(NamedTuple):
    signatures: list[Shown]
    active: int
    documentation: str


def open_forms(view: View, offset: int) -> list[Placed]:
    """The innermost few of those around the cursor, the outermost first."""
    start = max(offset - _FARTHEST_CODE, 0)
    code_end = start + len(view.text[start:offset].rstrip())
    forms = (each for each in path_to(view.root, max(code_end - 1, 0)) if is_form(each))
    around = [each for each in forms if offset < each.end or not each.node.children[-1].width]
    return around[-_DEEPEST:]


def heads(forms: list[Placed]) -> list[Span]:
    """What `signature_help` needs the names of."""
    return [(each.end, each.end) for each in map(first_part, forms) if each]


def _given(guide: Guide, form: Placed, offset: int, skipped: int) -> list[str]:
    """The arguments up to the one at the cursor, which may be empty."""
    parts = guide.arguments(form)[skipped:]
    before = [each for each in parts if each.start <= offset]
    words = [source_of(guide.view, each) if not each.node.children else "()" for each in before]
    return words if before and offset <= before[-1].end else [*words, ""]


def _active(guide: Guide, signature: Signature, given: list[str]) -> int | None:
    keywords = {each.keyword: n for n, each in enumerate(signature.parameters) if each.keyword}
    folds_case = guide.view.vocabulary.folds_case
    count, keyword, is_in_keywords = 0, "", False
    for index, word in enumerate(each.lower() if folds_case else each for each in given):
        is_last = index == len(given) - 1
        earliest = signature.least + signature.count(roles.OPTIONAL) * (word not in keywords)
        takes_keywords = guide.are_keywords_apart or (keywords and count >= earliest)
        if keyword:
            keyword = keyword * is_last
        elif word.startswith(guide.keyword_mark) and takes_keywords:
            keyword, is_in_keywords = word, not guide.are_keywords_apart
        elif not is_last:
            count += 1
    if keyword or is_in_keywords:
        return keywords.get(keyword)
    return signature.position(count)


def _shown(
    guide: Guide, name: str, signature: Signature, forms: list[Placed], offset: int
) -> Shown | None:
    """None in a body. `name` is empty for a list inside a lambda list."""
    given = _given(guide, forms[0], offset, bool(name))
    active, inner = _active(guide, signature, given), None
    parameter = None if active is None else signature.parameters[active]
    if parameter and parameter.role == roles.BODY:
        return None
    if forms[1:]:
        is_nested = parameter and parameter.role == roles.REQUIRED and parameter.written[0] == "("
        if not parameter or not is_nested or signature.is_pattern:
            return None
        nested = guide.signature(split(parameter.written[1:-1]))
        inner = _shown(guide, "", nested, forms[1:], offset)
        if inner is None:
            return None
    label, spans, marked = f"({name}", list[Span](), active
    for index, each in enumerate(signature.parameters):
        label += " " * (label != "(")
        if inner and index == active:
            marked = None if inner.active is None else len(spans) + inner.active
            spans += [(len(label) + start, len(label) + end) for start, end in inner.parameters]
            label += inner.label
        else:
            spans.append((len(label), len(label) + len(each.written)))
            label += each.written
    unused = tuple(each for each in signature.keywords if each not in given[:-1])
    return Shown(f"{label})", spans, marked, inner.keywords if inner else unused)


def _fits(signature: Signature, arguments: list[Placed]) -> bool:
    """Whether a macro's usage has lists where the form does."""
    words = (each.written for each in signature.parameters if each.role != roles.MARK)
    pairs = list(zip(words, arguments, strict=False))[:1]
    return all((word[0] in "([") == is_form(each) for word, each in pairs)


def _help(names: Names, forms: list[Placed], offset: int) -> Help | None:
    head, *arguments = parts_of(forms[0]) or [forms[0]]
    use = names.at(head.end) if head.node.kind == kinds.SYMBOL and head.end < offset else None
    name = use and use.occurrence
    if use is None or name is None or name.flags & records.BINDS:
        return None
    if not name.flags & records.HEAD or (
        name.flags & records.QUOTED and not name.scope.in_template
    ):
        return None
    found, guide = about(names, use), guide_of(names)
    if found is None:
        return None
    is_on_later_line = line_start(names.view.text, offset) > head.start
    usable = [each for each in found.signatures if not (each.is_pattern and is_on_later_line)]
    fitting = [each for each in usable if not each.is_pattern or _fits(each, arguments)]
    shown = [_shown(guide, use.key, each, forms, offset) for each in fitting or usable]
    if not shown or None in shown[:1]:
        return None
    kept = [each for each in shown if each]
    active = next((n for n, each in enumerate(kept) if each.active is not None), 0)
    # The box covers code, so it says little.
    return Help(kept, active, documentation(found._replace(documented=None)).partition("\n\n")[0])


def signature_help(names: Names, forms: list[Placed], offset: int) -> Help | None:
    """A macro's lambda list may say what a list among its arguments is."""
    found = (_help(names, forms[index:], offset) for index in range(len(forms)))
    return next(filter(None, found), None)
