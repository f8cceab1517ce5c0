"""The definitions in a file, nested as they are written."""

from __future__ import annotations

from typing import Final

from lispread.tooling import Placed, kinds
from lispread_server.analysis.scopes.analysis import of_names
from lispread_server.analysis.scopes.parts import parts_of, unwrapped
from lispread_server.analysis.scopes.records import Defining
from lispread_server.analysis.view import View, children_of, inside, is_bracketed

DEEPEST: Final = 60  # clients and JSON encoders fail on much more
_LONGEST_NAME: Final = 100
_NAMES: Final = frozenset((kinds.SYMBOL, kinds.KEYWORD, kinds.STRING))
_UNLISTED: Final = ("pattern", "term")
_PARTS_OF_HEADS: Final = ("def", "struct", "module", "test")  # most defining forms have one


class Definition:
    __slots__ = ("children", "detail", "end", "kind", "name", "name_end", "name_start", "start")

    def __init__(
        self, name: str, kind: str, detail: str, form: Placed, start: int, end: int
    ) -> None:
        self.name = " ".join(name[:_LONGEST_NAME].split()) or "(untitled)"
        self.kind = kind
        self.detail = detail
        self.start = form.start
        self.end = form.end
        self.name_start = start
        self.name_end = end
        self.children: list[Definition] = []


def _titled(view: View, each: Defining) -> list[Definition]:
    """A form that binds no name of its own, such as a module, a test or an entry in a manual."""
    parts = parts_of(each.form)[1:]
    while (
        len(parts) > 2
        and view.text.startswith("#:", parts[0].start)
        and view.vocabulary.keywords_take_values
    ):
        parts = parts[2:]
    if not parts:
        return []
    named = parts[0]
    while named.node.kind == kinds.LIST and each.kind != "module" and named.data():
        named = named.data()[0]
    if named.node.kind not in _NAMES and not (
        each.kind == "module" and named.node.kind == kinds.LIST
    ):
        return []
    name = named.source(view.text)
    name = (
        name.strip('"')
        if named.node.kind == kinds.STRING
        else name.removeprefix("#").removeprefix(":")
    )
    return [Definition(name, each.kind, each.head, each.form, named.start, named.end)]


def _defined_by(view: View, each: Defining) -> list[Definition]:
    if not each.names:
        return [] if each.binds else _titled(view, each)
    names = [name for name in each.names if name.kind not in _UNLISTED]
    found: list[Definition] = []
    for name in names if each.kind == "variable" else names[:1]:
        text = view.text[name.start : name.end]
        text = (
            f"(setf {text})"
            if name.kind == "setter"
            and each.head != "defsetf"
            and "setf" in view.text[each.form.start + len(each.head) + 1 : name.start].lower()
            else text
        )
        kind = (
            "function" if each.kind == "other" and view.text[name.start - 1] == "(" else each.kind
        )
        found.append(Definition(text, kind, each.head, each.form, name.start, name.end))
    return found


def sections(view: View) -> list[Definition]:
    """A document's sections in order. Each runs up to the next of its depth or above."""
    form = view.root.form
    if form is None or not form.inner.prose:
        return []
    depths: dict[str, int] = view.vocabulary.sections
    found: list[Definition] = []
    unfinished: list[Definition] = []
    last_end = 0
    for child in children_of(Placed(view.root, 0)):
        command = unwrapped(child)
        head = view.head(command.node, command.start) if child.node.kind == kinds.AT_FORM else ""
        if head in depths:
            while unfinished and depths[unfinished[-1].detail] >= depths[head]:
                unfinished.pop().end = last_end
            title = command.data()[-1]
            start, end = inside(title) if is_bracketed(title.node) else (title.start, title.end)
            found.append(
                Definition(
                    view.text[start:end].strip('"'), "section", head, child, title.start, title.end
                )
            )
            unfinished.append(found[-1])
        if child.node.kind != kinds.WHITESPACE:
            last_end = child.end
    for section in unfinished:
        section.end = last_end
    return found


def definitions(view: View) -> list[Definition]:
    """In source order, not nested. Quoted data and templates define nothing."""
    found = sections(view)
    forms = view.vocabulary.forms
    others = [
        head
        for head in forms
        if forms[head].defines and not any([part in head for part in _PARTS_OF_HEADS])
    ]
    for each in of_names(view, [*_PARTS_OF_HEADS, *others]).defining:
        found += _defined_by(view, each)
    return sorted(found, key=lambda each: (each.start, -each.end, each.name_start))


def nest(found: list[Definition]) -> list[tuple[Definition, Definition | None]]:
    """Fill in `children`, and pair each definition with the one around it."""
    around: list[Definition] = []
    pairs: list[tuple[Definition, Definition | None]] = []
    for each in found:
        # Names that one form defines share its start, and stand side by side.
        while around and (around[-1].end <= each.start or around[-1].start == each.start):
            around.pop()
        parent = around[min(len(around), DEEPEST) - 1] if around else None
        if parent is not None:
            parent.children.append(each)
        pairs.append((each, parent))
        around.append(each)
    return pairs
