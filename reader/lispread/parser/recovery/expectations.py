"""The signs in what a list holds, by the dialect's shapes and by how nearby code uses each name."""

from lispread.parser.recovery import layout, shapes, signs
from lispread.parser.recovery.frames import Frame
from lispread.parser.recovery.layout import LOOKS
from lispread.parser.recovery.shapes import ANY_SLOT, DATA_SLOT, Pattern, Shape, Slot
from lispread.parser.recovery.skeleton import WHOLE, Item
from lispread.parser.recovery.usage import MOST_COUNTED, PLACES, surprise
from lispread.syntax import kinds


def _is_list(item: Item) -> bool:
    return item.look == layout.ROUND or item.look == layout.SQUARE


def _is_call(frame: Frame) -> bool:
    wants = frame.slot.wants
    return frame.opener.look == layout.ROUND and (
        wants == shapes.EXPRESSION or wants == shapes.ANYTHING
    )


def _choose(shape: Shape, argument: Item) -> Pattern:
    for pattern in shape.patterns:
        wants = pattern.slot(0).wants
        if _is_list(argument) == (wants >= shapes.ROUND_LIST):
            return pattern
    return shape.patterns[0]


def take(frame: Frame, item: Item, keywords_take_values: bool, tally: list[int]) -> Slot:
    """Add `item` to the list of `frame`, and say what is expected in its place."""
    head = frame.head
    frame.vague = frame.vague or item.vague
    _judge_name(frame, item, tally)
    if item.look == layout.KEYWORD:
        frame.keyword_at = frame.count
    elif 0 < frame.keyword_at == frame.count - 2 and not keywords_take_values:
        tally[signs.AFTER_KEYWORD_PAIR] += 1
    if head is None:
        frame.head = item
        if _is_call(frame):
            _judge_head(frame, item, tally)
            return ANY_SLOT
    elif frame.pattern is None and head.look == layout.SYMBOL and head.shape and _is_call(frame):
        frame.pattern = _choose(head.shape, item)
    if frame.slot.wants == shapes.DATA or frame.opener.kind != kinds.LIST:
        return DATA_SLOT if frame.opener.kind != kinds.AT_ARGUMENTS else ANY_SLOT
    takes_value = keywords_take_values and item.look == layout.KEYWORD
    if takes_value or frame.after_keyword or frame.pattern is None or frame.vague:
        frame.after_keyword = takes_value
        return ANY_SLOT
    slot = frame.pattern.slot(frame.taken)
    frame.taken += 1
    _judge_fit(slot, item, tally)
    if item.role == WHOLE and head is not None and head.shape is not None:
        _judge_nesting(head.shape, item.head, tally)
    return slot


def _judge_nesting(outer: Shape, name: str, tally: list[int]) -> None:
    if not outer.has_body and name.startswith("def"):
        tally[signs.DEFINITION_AS_ARGUMENT] += 1


def _judge_name(frame: Frame, item: Item, tally: list[int]) -> None:
    head = frame.head
    usage = item.usage
    if usage is not None and frame.opener.kind == kinds.LIST:
        total = usage.heads + usage.arguments
        if head is None:
            tally[signs.RARE_HEAD if frame.slot.inside is None else signs.RARE_FIRST] += surprise(
                usage.heads, total
            )
            if not total and item.shape is None:
                tally[signs.UNSEEN_HEAD] += 1
        else:
            tally[signs.RARE_ARGUMENT] += surprise(usage.arguments, total)
    if head is None:
        return
    if item.look == layout.SYMBOL and item.shape is not None and not item.vague:
        tally[signs.KNOWN_AS_ARGUMENT] += 1
    place = frame.count - 1
    if head.usage is not None and place < PLACES:
        seen = head.usage.looks[place * LOOKS + item.look]
        tally[signs.RARE_LOOK] += surprise(seen, head.usage.places[place])
    before = None if frame.last is None or not place else frame.last.usage
    if before is not None:
        tally[signs.RARE_NOT_LAST] += surprise(before.arguments - before.lasts, before.arguments)


def _judge_head(frame: Frame, item: Item, tally: list[int]) -> None:
    certain = frame.slot.wants == shapes.EXPRESSION
    if _is_list(item):
        tally[signs.LIST_AS_HEAD if certain else signs.LIST_AS_UNKNOWN_HEAD] += 1
    elif item.look == layout.LITERAL:
        tally[signs.LITERAL_AS_HEAD] += 1 + certain
    elif item.look == layout.KEYWORD:
        tally[signs.KEYWORD_AS_HEAD] += 1 + certain
    elif item.shape is not None:
        tally[signs.KNOWN_HEAD] += 1


def _judge_fit(slot: Slot, item: Item, tally: list[int]) -> None:
    wants = slot.wants
    if item.look == layout.PREFIXED or item.vague:
        return
    if wants == shapes.NAME:
        if item.look != layout.SYMBOL:
            tally[signs.LIST_FOR_NAME if _is_list(item) else signs.OTHER_FOR_NAME] += 1
    elif wants == shapes.EXPRESSION:
        if item.look == layout.SQUARE:
            tally[signs.SQUARE_EXPRESSION] += 1
    elif slot.inside is not None:
        if not _is_list(item):
            if wants < shapes.LIST_OR_NAME or item.look != layout.SYMBOL:
                tally[signs.ATOM_FOR_LIST] += 1
            if wants == shapes.LIST_OR_NAME:
                tally[signs.BARE_NAME] += 1
        elif wants == shapes.NAME_OR_LIST:
            tally[signs.LIST_AMONG_NAMES] += 1
        elif (item.look == layout.SQUARE) != (wants == shapes.SQUARE_LIST):
            square = item.look == layout.SQUARE
            tally[signs.SQUARE_FOR_ROUND if square else signs.ROUND_FOR_SQUARE] += 1
        if _is_list(item) and item.role == WHOLE:
            _judge_count(slot.inside, item.count, tally)
            if item.shape is not None and item.shape.special:
                tally[signs.FORM_FOR_LIST] += 1
            if item.head and slot.inside.slot(0).inside is not None:
                tally[signs.ATOM_FOR_LIST] += 1


def _judge_count(pattern: Pattern, count: int, tally: list[int]) -> None:
    misfit = pattern.misfit(count)
    if misfit:
        tally[signs.TOO_FEW if misfit < 0 else signs.TOO_MANY] += 1


def finish(frame: Frame, parent: Frame, tally: list[int]) -> None:
    """Judge a list as a whole, at its closer."""
    head = frame.head
    if head is None:
        if frame.slot.wants == shapes.EXPRESSION:
            tally[signs.EMPTY_EXPRESSION] += 1
    elif frame.opener.kind == kinds.LIST:
        shape = head.shape if head.look == layout.SYMBOL else None
        if frame.count == 1 and _is_list(head) and frame.slot.inside is None:
            tally[signs.ONLY_A_LIST] += 1
        if _is_call(frame):
            if frame.count == 1 and shape is None:
                tally[signs.NO_ARGUMENTS] += 1
            if frame.pattern is None and shape is not None:
                frame.pattern = shape.patterns[0]
            if parent.head is not None and parent.head.shape is not None:
                _judge_nesting(parent.head.shape, head.name, tally)
        elif frame.slot.inside is not None and shape is not None:
            tally[signs.FORM_FOR_LIST if shape.special else signs.CALL_FOR_LIST] += 1
        _judge_depth(parent, _is_list(head), tally)
        if head.usage is not None and not frame.vague:
            seen = head.usage.counts[min(frame.count - 1, MOST_COUNTED)]
            tally[signs.RARE_COUNT] += surprise(seen, head.usage.heads)
        last = None if frame.last is None or frame.count == 1 else frame.last.usage
        if last is not None:
            tally[signs.RARE_LAST] += surprise(last.lasts, last.arguments)
    if frame.keyword_at == frame.count - 1:
        tally[signs.KEYWORD_WITHOUT_VALUE] += 1
    if frame.after_dot >= 0:
        if frame.count != frame.after_dot + 1 or not frame.after_dot:
            tally[signs.OTHER_ERROR] += 1
    elif frame.pattern is not None and not frame.vague:
        _judge_count(frame.pattern, frame.taken, tally)


def _judge_depth(parent: Frame, nested: bool, tally: list[int]) -> None:
    """Whether this argument of the parent's head usually starts with a list, as bindings do."""
    place = parent.count - 2
    usage = None if parent.head is None else parent.head.usage
    if usage is not None and 0 <= place < PLACES:
        lists = usage.looks[place * LOOKS + layout.ROUND]
        seen = usage.nested[place] if nested else lists - usage.nested[place]
        tally[signs.RARE_DEPTH] += surprise(seen, lists)


def compare(parent: Frame, opener: Item, head: str, count: int, tally: list[int]) -> None:
    """Siblings tend to be alike. `count` is -1 for what is not a list."""
    if count >= 0 and parent.last_count >= 0:
        if head and head == parent.last_head:
            tally[signs.SAME_HEAD] += 1
            if count != parent.last_count:
                tally[signs.SAME_HEAD_OTHER_COUNT] += 1
        elif count != parent.last_count and (opener.look == layout.SQUARE or not _is_call(parent)):
            tally[signs.CLAUSE_OTHER_COUNT] += 1
    if head and parent.head is not None and head == parent.head.name:
        tally[signs.HEAD_OF_PARENT] += 1
    parent.last_head = head
    parent.last_count = count
