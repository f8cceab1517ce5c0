"""What Common Lisp's definitions say of the names that they make."""

from __future__ import annotations

import re

from lispread.tooling import Placed, kinds
from lispread_server.analysis.answers import Place
from lispread_server.analysis.common_lisp.lambda_lists import lambda_list
from lispread_server.analysis.headers import (
    Header,
    docstring,
    index_in,
    is_conditional,
    source_of,
    string_text,
    words_in,
)
from lispread_server.analysis.scopes.parts import first_part, forms_around, is_form, parts_of
from lispread_server.analysis.scopes.records import FUNCTION_KINDS
from lispread_server.analysis.signatures import Signature, plain
from lispread_server.analysis.view import View

_EXACT = ("defun", "defmacro", "defgeneric", "flet", "labels", "macrolet", "define-modify-macro")
_LIKE_DEFUN = re.compile(r"def(.*-|[a-z]{0,2})(un|macro|method|generic|function|inline|subst)\b")
_SLOT_OPTIONS = (":type", ":read-only")  # with others, an accessor may take an index
_SLOT_FUNCTIONS = {":accessor": (), ":reader": (), ":writer": ("new-value",)}
_CALLABLE = (*FUNCTION_KINDS, "other")


def _head(view: View, form: Placed) -> str:
    head = view.head(form.node, form.start)
    return view.vocabulary.aliases.get(head, head)


def _name(view: View, placed: Placed) -> str:
    """Of a thing that may be written in a list with its options."""
    first = (first_part(placed) if is_form(placed) else None) or placed
    return view.key(first.start, first.end)


def _option(view: View, parts: list[Placed], keyword: str) -> list[list[Placed]]:
    """What follows the keyword, in each list that starts with it."""
    lists = (parts_of(each) or [each] for each in parts)
    return [each[1:] for each in lists if source_of(view, each[0]).lower() == keyword]


def _documentation(view: View, rest: list[Placed]) -> str:
    said = (each[0] for each in _option(view, rest, ":documentation") if each)
    return next((string_text(view, each) for each in said), "")


def header(view: View, place: Place) -> Header | None:
    forms = forms_around(view, place.start)
    if not forms:
        return None
    structure = next((each for each in forms[::-1] if _head(view, each) == "defstruct"), None)
    if structure and place.kind in _CALLABLE and parts_of(structure)[1:]:
        return Header(structure, structure.start, _of_structure(view, structure, place))
    form, index = forms[-1], index_in(forms[-1], place.start)
    parts = parts_of(form)
    before = source_of(view, parts[index - 1]).lower() if index else ""
    if before in _SLOT_FUNCTIONS and forms[2:] and parts_of(forms[-3])[1:]:
        words = [source_of(view, each).lower() for each in parts]
        said = parts[words.index(":documentation") + 1 :] if ":documentation" in words else []
        signature = plain(*_SLOT_FUNCTIONS[before], _name(view, parts_of(forms[-3])[1]))
        return Header(form, form.end, (signature,), string_text(view, said[0]) if said else "")
    if before == "setf" and forms[1:]:
        form, index = forms[-2], index_in(forms[-2], place.start)
    rest = parts_of(form)[index + 1 :]
    head = _head(view, forms[-3] if index == 0 and forms[2:] else form)
    if index == 0 and view.vocabulary.defines(head):
        return Header(form, form.start)  # a definition is around the binder, and is not it
    if place.kind in _CALLABLE and index <= 1:
        return _of_function(view, form, head, rest)
    if place.kind in ("variable", "constant"):
        return Header(form, form.start, (), string_text(view, rest[1]) if rest[1:] else "")
    first = string_text(view, rest[0]) if rest else ""
    return Header(form, form.start, (), _documentation(view, rest) or first)


def _of_function(view: View, form: Placed, head: str, rest: list[Placed]) -> Header:
    if head == "defcfun":
        names = [_name(view, each) for each in rest[1:] if each.node.kind != kinds.STRING]
        return Header(form, form.start, (lambda_list(names).inexact(),))
    at = next((n for n, each in enumerate(rest[:3]) if _is_list(view, each)), None)
    is_known = head in _EXACT or _LIKE_DEFUN.match(head)
    if at is None or not is_known or (at and "method" not in head):
        return Header(form, form.start, (), docstring(view, rest))
    words = words_in(view, rest[at]) if rest[at].node.children else []
    signature = lambda_list(["place"] * (head == "define-modify-macro") + words)
    if "method" in head or "generic" in head:  # any method may take more
        signature = signature._replace(takes_any_keyword="&key" in map(str.lower, words))
    if (head not in _EXACT and head != "defmethod") or is_conditional(rest[at]):
        signature = signature.inexact()
    body = rest[at + 1 :]
    return Header(
        form, rest[at].end, (signature,), _documentation(view, body) or docstring(view, body)
    )


def _is_list(view: View, placed: Placed) -> bool:
    return placed.node.kind == kinds.LIST or source_of(view, placed).lower() == "nil"


def _of_structure(view: View, form: Placed, place: Place) -> tuple[Signature, ...]:
    _, title, *slots = parts_of(form)
    name, options = _name(view, title), parts_of(title)[1:]
    if place.start >= title.end:
        words = (w.lower() for slot in slots for w in words_in(view, slot)[2::2])
        is_standard = all(each in _SLOT_OPTIONS for each in words if each.startswith(":"))
        return (plain(name) if is_standard else plain(name).inexact(),)
    for keyword, parameter in ((":predicate", "object"), (":copier", name)):
        if any(each and each[0].start == place.start for each in _option(view, options, keyword)):
            return (plain(parameter),)
    own = [e for e in _option(view, options, ":constructor") if e and e[0].start == place.start]
    if own and own[0][1:] and _is_list(view, own[0][1]):
        return (lambda_list(words_in(view, own[0][1]) if own[0][1].node.children else []),)
    if own or place.key == f"make-{name}":
        fields = [_name(view, each) for each in slots if each.node.kind != kinds.STRING]
        is_open = bool(_option(view, options, ":include")) or is_conditional(form)
        return (lambda_list(["&key", *fields, *["&allow-other-keys"] * is_open]),)
    return (plain("object" if place.key == f"{name}-p" else name),)


def slot_options(view: View, form: Placed, keyword: str) -> list[str]:
    """The values of one option, in all the slots of a class's definition."""
    slots = [each for part in parts_of(form)[3:4] for each in parts_of(part)]
    rows = ([source_of(view, each).lower() for each in parts_of(slot)] for slot in slots)
    return [row[n + 1] for row in rows for n in range(1, len(row) - 1) if row[n] == keyword]
