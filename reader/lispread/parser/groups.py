"""Groups: hidden nodes over runs of a wide node's children, which an edit can share in one step."""

from typing import Final

from lispread.syntax import green, kinds
from lispread.syntax.green import Green

WIDE: Final = 96
_SMALLEST: Final = 32
_LARGEST: Final = 64


def _group(owner: Green, members: list[Green]) -> Green:
    # A group passes all its flags up, so GROUPED on it marks whichever node takes it.
    group = Green(kinds.GROUP, green.TRIVIA, 0, green.GROUPED, members, owner.form)
    for member in members:
        group.width += member.width
        group.flags |= member.flags & green.INHERITED if member.children else member.flags
        if member.height > group.height:
            group.height = member.height
    return group


def regroup(node: Green) -> None:
    """Group the long runs of loose children. The first and the last child always stay loose."""
    children = node.children
    last = len(children) - 1
    result = [children[0]]
    run = 1
    for index in range(1, last + 1):
        if index < last and children[index].kind != kinds.GROUP:
            continue
        length = index - run
        if length >= _SMALLEST:
            count = (length + _LARGEST - 1) // _LARGEST
            for piece in range(count):
                first = run + length * piece // count
                result.append(_group(node, children[first : run + length * (piece + 1) // count]))
            node.flags |= green.GROUPED
        elif length:
            result.extend(children[run:index])
        result.append(children[index])
        run = index + 1
    node.children = result
