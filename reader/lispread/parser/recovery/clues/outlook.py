"""What each item of a skeleton needs to know of those after it."""

from lispread.parser.recovery.clues import layout
from lispread.parser.recovery.clues.skeleton import CLOSE, OPEN, Item


def look_ahead(items: list[Item]) -> None:
    _number(items)
    in_form = 0
    in_tail = True
    ends_line = True
    closers = [""]
    for index in range(len(items) - 1, -1, -1):
        item = items[index]
        item.surplus_after = in_form
        item.in_tail = in_tail
        item.ends_line = ends_line
        if item.role == CLOSE:
            closers.append(item.closer)
        elif item.role == OPEN:
            item.closer_found = closers.pop() if len(closers) > 1 else ""
        item.closer_ahead = closers[-1]
        in_form = 0 if item.starts_form else in_form + item.depth_change()
        if item.role != CLOSE:
            follows_body = index > 0 and items[index - 1].indentation > 0
            in_tail = item.starts_form or (
                follows_body and not item.column and bool(item.closer or item.head)
            )
        is_first = index > 0 and items[index - 1].end_line != item.line
        ends_line = is_first or (ends_line and item.role == CLOSE)
    surplus = 0
    for item in items:
        if item.starts_form or item is items[0]:
            surplus = item.surplus_after + item.depth_change()
        item.form_surplus = surplus
    _trace_names(items)


def _number(items: list[Item]) -> None:
    form = 0
    data = 0
    ends = 0
    for item in items:
        form += item.starts_form
        item.form = form
        item.closer_place = data
        item.opener_place = ends
        data += item.role != CLOSE
        ends += item.role != OPEN


def _trace_names(items: list[Item]) -> None:
    """Each name's last use before it seems to be bound again."""
    last_use: dict[str, int] = {}
    applied: set[str] = set()
    for index in range(len(items) - 1, 0, -1):
        item = items[index]
        if item.look == layout.SYMBOL and item.role != CLOSE:
            item.needed_until = last_use.get(item.name, 0)
            item.is_applied = item.name in applied
            if items[index - 1].role == OPEN and _has_argument(items, index):
                applied.add(item.name)
            if _may_bind(items, index):
                last_use[item.name] = 0
            elif not item.needed_until:
                last_use[item.name] = item.start
        if item.starts_form:
            last_use = {}
            applied = set()


def _has_argument(items: list[Item], index: int) -> bool:
    return not items[index].ends_line and items[index + 1].role != CLOSE


def _may_bind(items: list[Item], index: int) -> bool:
    """Whether it heads a list, or is in a list of names that is the first argument of a form."""
    first = index
    while first > 0 and items[first - 1].look == layout.SYMBOL and items[first - 1].role != CLOSE:
        first -= 1
    if first == index or first < 2:
        return items[index - 1].role == OPEN
    before = items[first - 2]
    binds = before.shape is not None and before.shape.has_body
    return items[first].defines or (items[first - 1].role == OPEN and (binds or before.defines))
