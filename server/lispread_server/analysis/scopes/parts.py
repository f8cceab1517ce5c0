"""A form's elements as a macro would see them."""

from typing import Final

from lispread.tooling import Placed, green, kinds, path_to
from lispread_server.analysis.view import View

_TRANSPARENT: Final = frozenset(
    (kinds.CONDITIONAL, kinds.MODE_SWITCH, kinds.LABEL, kinds.READER, kinds.ANNOTATION)
)


def unwrapped(placed: Placed) -> Placed:
    """The datum under a conditional, a label, an annotation or a lone `@`."""
    while placed.node.children:
        kind = placed.node.kind
        if kind not in _TRANSPARENT and kind != kinds.AT_FORM and kind != kinds.AT_ESCAPE:
            break
        inner = placed.data()
        if not inner or (kind not in _TRANSPARENT and len(inner) > 1):
            break
        if inner[0].node.kind == kinds.AT_BODY or inner[0].node.kind == kinds.AT_ARGUMENTS:
            break
        placed = inner[0] if kind == kinds.ANNOTATION else inner[-1]
    return placed


def is_form(placed: Placed) -> bool:
    return placed.node.kind == kinds.LIST or placed.node.kind == kinds.AT_FORM


def forms_around(view: View, offset: int) -> list[Placed]:
    """The outermost first."""
    return [each for each in path_to(view.root, offset) if is_form(each)]


def top_level(view: View) -> list[Placed]:
    return [each for each in parts_of(Placed(view.root, 0)) if is_form(each)]


def first_part(form: Placed) -> Placed | None:
    if form.node.flags & green.DOTTED or form.node.kind != kinds.LIST:
        parts = parts_of(form)
        return parts[0] if parts else None
    at = form.start
    for child in form.node.items():
        if child.role == green.DATUM:
            return unwrapped(Placed(child, at))
        at += child.width
    return None


def parts_of(form: Placed) -> list[Placed]:
    """Without dots or prose. An at-expression's arguments and body follow its command."""
    found: list[Placed] = []
    first_dot = -1
    at = form.start
    for child in form.node.items():
        if child.role == green.DOT:
            if first_dot >= 0 and first_dot == len(found) - 1:
                found.insert(0, found.pop())
            first_dot = len(found)
        elif child.role != green.DATUM or child.kind == kinds.TEXT:
            pass
        elif not child.children:
            found.append(Placed(child, at))
        elif child.kind == kinds.AT_ARGUMENTS or child.kind == kinds.AT_BODY:
            found += parts_of(Placed(child, at))
        else:
            found.append(unwrapped(Placed(child, at)))
        at += child.width
    return found
