"""Groups: hidden nodes over runs of a wide node's children, which an edit can share in one step."""

from typing import Final

from lispread.syntax import green, kinds
from lispread.syntax.green import Green

WIDE: Final = 64
_SMALLEST: Final = 32
_HIGHEST_RANK: Final = 6


def _group(owner: Green, members: list[Green]) -> Green:
    # A group passes all its flags up, so GROUPED on it marks whichever node takes it.
    group = Green(kinds.GROUP, green.TRIVIA, 0, green.GROUPED, members, owner.form)
    for member in members:
        group.width += member.width
        group.flags |= member.flags & green.INHERITED if member.kind > kinds.GROUP else member.flags
        if member.height > group.height:
            group.height = member.height
    return group


def _rank(node: Green) -> int:
    """1 for a group of nodes, 2 for a group of such groups, and so on."""
    rank = 0
    while node.kind == kinds.GROUP:
        node = node.children[0]
        rank += 1
    return rank


def _group_runs(node: Green, rank: int, smallest: int) -> None:
    """A run starts with a child of `rank`, and goes on over any that rank no higher."""
    children = node.children
    last = len(children) - 1
    result: list[Green] = []
    index = 0
    while index <= last:
        end = index + 1
        if index and _rank(children[index]) == rank:
            while end < last and _rank(children[end]) <= rank:
                end += 1
        length = end - index
        if length < smallest:
            for loose in range(index, end):
                result.append(children[loose])
        else:
            count = length // smallest
            for piece in range(count):
                members = children[
                    index + length * piece // count : index + length * (piece + 1) // count
                ]
                if _rank(members[0]) == rank:
                    result.append(_group(node, members))
                else:
                    result.extend(members)
            node.flags |= green.GROUPED
        index = end
    node.children = result


def regroup(node: Green) -> None:
    """Group long runs of loose children, then of groups. The first and the last stay loose."""
    _group_runs(node, 0, _SMALLEST)
    for rank in range(1, _HIGHEST_RANK):
        if len(node.children) > WIDE:
            _group_runs(node, rank, _SMALLEST // 4)
