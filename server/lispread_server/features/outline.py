"""The definitions in a file, nested as they are written."""

from __future__ import annotations

from typing import Final

from lispread.tooling import Placed, green, kinds
from lispread_server.features.view import View, children_of, inside

DEEPEST: Final = 60  # clients and JSON encoders fail on much more
_LONGEST_NAME: Final = 100
_FUNCTIONS: Final = frozenset(("lambda", "λ", "case-lambda", "match-lambda", "lambda*"))
_CLASSES: Final = {"class": "class", "class*": "class", "mixin": "class", "interface": "interface"}
_SEARCHED: Final = frozenset(
    (
        kinds.LIST,
        kinds.CONDITIONAL,
        kinds.MODE_SWITCH,
        kinds.READER,
        kinds.AT_FORM,
        kinds.AT_ARGUMENTS,
    )
)
_NAMES: Final = frozenset((kinds.SYMBOL, kinds.KEYWORD, kinds.STRING))


class Definition:
    __slots__ = ("children", "detail", "end", "kind", "name", "name_end", "name_start", "start")

    def __init__(self, name: str, kind: str, detail: str, form: Placed, named: Placed) -> None:
        self.name = " ".join(name[:_LONGEST_NAME].split()) or "(untitled)"
        self.kind = kind
        self.detail = detail
        self.start = form.start
        self.end = form.end
        self.name_start = named.start
        self.name_end = named.end
        self.children: list[Definition] = []


def _parts(form: Placed) -> list[Placed]:
    parts = form.data()
    if (
        form.node.kind == kinds.AT_FORM
        and len(parts) > 1
        and parts[1].node.kind == kinds.AT_ARGUMENTS
    ):
        return [parts[0], *parts[1].data(), *parts[2:]]
    return parts


def _value_kind(view: View, parts: list[Placed]) -> str:
    if parts[1].node.kind == kinds.LIST:
        return "function"
    head = view.head(parts[-1].node, parts[-1].start)
    return "function" if head in _FUNCTIONS else _CLASSES.get(head, "variable")


def _defined_by(view: View, form: Placed, head: str, kind: str) -> list[Definition]:
    parts = _parts(form)
    if len(parts) < 2:
        return []
    text = view.text
    named = parts[1]
    if kind == "values":
        names = [each for each in named.data() if each.node.kind == kinds.SYMBOL]
        return [Definition(each.source(text), "variable", head, form, each) for each in names]
    kind = _value_kind(view, parts) if kind == "value" else kind
    if kind == "other" and named.node.kind == kinds.LIST:
        kind = "function"
    whole_list = view.head(named.node, named.start) == "setf" or kind == "module"
    while named.node.kind == kinds.LIST and not whole_list and named.data():
        named = named.data()[0]
    if named.node.kind not in _NAMES and not (whole_list and named.node.kind == kinds.LIST):
        return []
    name = named.source(text)
    if named.node.kind == kinds.STRING:
        name = name.strip('"')
    elif kind == "module":
        name = name.removeprefix("#").removeprefix(":")
    return [Definition(name, kind, head, form, named)]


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
        head = view.head(child.node, child.start) if child.node.kind == kinds.AT_FORM else ""
        if head in depths:
            while unfinished and depths[unfinished[-1].detail] >= depths[head]:
                unfinished.pop().end = last_end
            title = child.data()[-1]
            start, end = inside(title) if title.node.children else (title.start, title.end)
            found.append(Definition(view.text[start:end], "section", head, child, title))
            unfinished.append(found[-1])
        if child.node.kind != kinds.WHITESPACE:
            last_end = child.end
    for section in unfinished:
        section.end = last_end
    return found


def definitions(view: View) -> list[Definition]:
    """In source order, not nested. Quoted data and templates define nothing."""
    found = sections(view)
    defines: dict[str, str] = {"": ""}
    pending = [Placed(view.root, 0)]
    while pending:
        placed = pending.pop()
        head = view.head(placed.node, placed.start)
        if head not in defines:
            defines[head] = view.vocabulary.defines(head)
        if defines[head]:
            found.extend(_defined_by(view, placed, head, defines[head]))
        if defines[head] == "macro" or head == "quote" or head == "syntax":
            continue
        at = placed.start
        for child in placed.node.items():
            if child.children and child.role == green.DATUM and child.kind in _SEARCHED:
                pending.append(Placed(child, at))
            at += child.width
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
