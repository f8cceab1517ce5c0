"""The signs in what a list holds, by the dialect's shapes and by how nearby code uses each name."""

from typing import Final

from lispread.parser.recovery.clues import layout, patterns
from lispread.parser.recovery.clues.layout import LOOKS
from lispread.parser.recovery.clues.patterns import ANY_SLOT, DATA_SLOT, Pattern, Shape, Slot
from lispread.parser.recovery.clues.skeleton import WHOLE, Item
from lispread.parser.recovery.clues.usage import MOST_COUNTED, PLACES, surprise
from lispread.parser.recovery.costs import signs
from lispread.parser.recovery.costs.frames import Frame
from lispread.parser.recovery.costs.tally import Tally
from lispread.syntax import kinds

_MODULE_HEADERS: Final = ("export", "import", "provide", "require")


def _is_list(item: Item) -> bool:
    return item.look == layout.ROUND or item.look == layout.SQUARE


def _is_call(frame: Frame) -> bool:
    wants = frame.slot.wants
    return frame.opener.look == layout.ROUND and (
        wants == patterns.EXPRESSION or wants == patterns.ANYTHING
    )


def _choose(shape: Shape, argument: Item) -> Pattern:
    for pattern in shape.patterns:
        wants = pattern.slot(0).wants
        if _is_list(argument) == (wants >= patterns.ROUND_LIST):
            return pattern
    return shape.patterns[0]


def take(frame: Frame, item: Item, keywords_take_values: bool, tally: Tally) -> Slot:
    """Add `item` to the list of `frame`, and say what is expected in its place."""
    head = frame.head
    frame.vague = frame.vague or item.vague
    _judge_name(frame, item, tally)
    if item.look == layout.KEYWORD:
        frame.keyword_at = frame.count
        tally.add(signs.REPEATED_KEYWORD, frame.keywords & item.keyword != 0)
        frame.keywords |= item.keyword
    elif 0 < frame.keyword_at == frame.count - 2 and not keywords_take_values:
        tally.add(signs.AFTER_KEYWORD_PAIR)
    if frame.last_head == "else" and frame.pattern is not None and not frame.vague:
        tally.add(signs.AFTER_ELSE)
    if frame.slot.inside is not None and _binds(frame, item):
        frame.needed_until = max(frame.needed_until, item.needed_until)
    if head is None:
        frame.head = item
        if _is_call(frame):
            _judge_head(frame, item, tally)
            return ANY_SLOT
    elif frame.pattern is None and head.look == layout.SYMBOL and head.shape and _is_call(frame):
        frame.pattern = _choose(head.shape, item)
    if frame.slot.wants == patterns.DATA or frame.opener.kind != kinds.LIST:
        return DATA_SLOT if frame.opener.kind != kinds.AT_ARGUMENTS else ANY_SLOT
    takes_value = keywords_take_values and item.look == layout.KEYWORD
    if takes_value or frame.after_keyword or frame.pattern is None or frame.vague:
        frame.after_keyword = takes_value
        return ANY_SLOT
    slot = frame.pattern.slot(frame.taken)
    may_qualify = frame.taken == 1 and frame.slot.inside is None
    if item.look == layout.KEYWORD and slot.inside is not None and may_qualify:
        tally.add(signs.QUALIFIER)
        return ANY_SLOT
    frame.taken += 1
    _judge_unused(frame, tally)
    _judge_fit(slot, item, tally)
    if item.role == WHOLE and head is not None and head.shape is not None:
        _judge_nesting(head.shape, item.head, tally)
    return slot


def _binds(frame: Frame, item: Item) -> bool:
    """Whether `item` is a parameter, or the name in a binding."""
    if frame.pattern is None or item.look != layout.SYMBOL:
        return False
    wants = frame.pattern.slot(frame.taken).wants
    is_parameter = wants == patterns.ANYTHING and frame.count > 0
    return is_parameter or wants == patterns.NAME or wants >= patterns.LIST_OR_NAME


def _judge_unused(frame: Frame, tally: Tally) -> None:
    """Another form follows a bare name in a body, so that name's value is lost."""
    pattern, last = frame.pattern, frame.last
    if pattern is None or last is None or last.look != layout.SYMBOL or not pattern.repeats:
        return
    in_body = frame.taken > len(pattern.slots) and pattern.slots[-1].wants == patterns.EXPRESSION
    shape = None if frame.head is None else frame.head.shape
    if in_body and (frame.slot.inside is not None or (shape is not None and shape.has_body)):
        tally.add(signs.UNUSED_VALUE)


def _judge_nesting(outer: Shape, name: str, tally: Tally) -> None:
    if not outer.has_body and patterns.is_definition(name):
        tally.add(signs.DEFINITION_AS_ARGUMENT)


def _judge_name(frame: Frame, item: Item, tally: Tally) -> None:
    head = frame.head
    usage = item.usage
    if usage is not None and frame.opener.kind == kinds.LIST:
        total = usage.heads + usage.arguments
        if head is None:
            tally.add(
                signs.RARE_HEAD if frame.slot.inside is None else signs.RARE_FIRST,
                surprise(usage.heads, total),
            )
            if not total and item.shape is None:
                tally.add(signs.UNSEEN_HEAD)
        else:
            tally.add(signs.RARE_ARGUMENT, surprise(usage.arguments, total))
    if head is None:
        return
    if item.look == layout.SYMBOL and item.shape is not None and not item.vague:
        tally.add(signs.KNOWN_AS_ARGUMENT)
    place = frame.count - 1
    if head.usage is not None and place < PLACES:
        seen = head.usage.looks[place * LOOKS + item.look]
        tally.add(signs.RARE_LOOK, surprise(seen, head.usage.places[place]))
    before = None if frame.last is None or not place else frame.last.usage
    if before is not None:
        tally.add(signs.RARE_NOT_LAST, surprise(before.arguments - before.lasts, before.arguments))


def _judge_head(frame: Frame, item: Item, tally: Tally) -> None:
    certain = frame.slot.wants == patterns.EXPRESSION
    if _is_list(item):
        tally.add(signs.LIST_AS_HEAD if certain else signs.LIST_AS_UNKNOWN_HEAD)
    elif item.look == layout.LITERAL:
        tally.add(signs.LITERAL_AS_HEAD, 1 + certain)
        tally.add(signs.NOT_CALLABLE, certain and item.kind == kinds.STRING)
    elif item.look == layout.KEYWORD:
        tally.add(signs.KEYWORD_AS_HEAD, 1 + certain)
    elif item.name == "else":
        tally.add(signs.NOT_CALLABLE, certain)
    elif item.shape is not None:
        tally.add(signs.KNOWN_HEAD)


def _judge_fit(slot: Slot, item: Item, tally: Tally) -> None:
    wants = slot.wants
    if item.look == layout.PREFIXED or item.vague:
        return
    if wants == patterns.NAME:
        if item.look != layout.SYMBOL:
            tally.add(signs.LIST_FOR_NAME if _is_list(item) else signs.OTHER_FOR_NAME)
    elif wants == patterns.EXPRESSION:
        if item.look == layout.SQUARE:
            tally.add(signs.SQUARE_EXPRESSION)
    elif slot.inside is not None:
        if not _is_list(item):
            if wants < patterns.LIST_OR_NAME or item.look != layout.SYMBOL:
                tally.add(signs.ATOM_FOR_LIST)
            if wants == patterns.LIST_OR_NAME or item.look == layout.KEYWORD:
                tally.add(signs.BARE_NAME)
        elif wants == patterns.NAME_OR_LIST:
            tally.add(signs.LIST_AMONG_NAMES)
        elif (item.look == layout.SQUARE) != (wants == patterns.SQUARE_LIST):
            square = item.look == layout.SQUARE
            tally.add(signs.SQUARE_FOR_ROUND if square else signs.ROUND_FOR_SQUARE)
        if _is_list(item) and item.role == WHOLE:
            _judge_count(slot.inside, item.count, tally)
            if item.shape is not None and item.shape.special:
                tally.add(signs.FORM_FOR_LIST)
            first = slot.inside.slot(0)
            if item.head and first.inside is not None and first.wants < patterns.LIST_OR_NAME:
                tally.add(signs.ATOM_FOR_LIST)


def _judge_count(pattern: Pattern, count: int, tally: Tally) -> None:
    misfit = pattern.misfit(count)
    if misfit:
        tally.add(signs.TOO_FEW if misfit < 0 else signs.TOO_MANY)


def finish(frame: Frame, parent: Frame, end: int, tally: Tally) -> None:
    """Judge a list as a whole, at its closer."""
    head = frame.head
    pattern = frame.pattern
    if frame.slot.inside is not None:
        parent.needed_until = max(parent.needed_until, frame.needed_until)
    elif frame.needed_until > end:
        tally.add(signs.USED_OUT_OF_SCOPE)
    if head is None:
        if frame.slot.wants == patterns.EXPRESSION:
            tally.add(signs.EMPTY_EXPRESSION)
    elif frame.opener.kind == kinds.LIST:
        shape = head.shape if head.look == layout.SYMBOL else None
        if frame.count == 1 and _is_list(head) and frame.slot.inside is None:
            tally.add(signs.ONLY_A_LIST)
        if _is_call(frame):
            if frame.count == 1 and shape is None:
                tally.add(signs.NO_ARGUMENTS)
            if pattern is None and shape is not None:
                pattern = shape.patterns[0]
            _judge_body(frame, head, tally)
            if parent.head is not None and parent.head.shape is not None:
                _judge_nesting(parent.head.shape, head.name, tally)
        elif frame.slot.inside is not None and shape is not None:
            tally.add(signs.FORM_FOR_LIST if shape.special else signs.CALL_FOR_LIST)
        _judge_depth(parent, _is_list(head), tally)
        if head.usage is not None and not frame.vague:
            seen = head.usage.counts[min(frame.count - 1, MOST_COUNTED)]
            tally.add(signs.RARE_COUNT, surprise(seen, head.usage.heads))
        last = None if frame.last is None or frame.count == 1 else frame.last.usage
        if last is not None:
            tally.add(signs.RARE_LAST, surprise(last.lasts, last.arguments))
    if frame.keyword_at == frame.count - 1:
        tally.add(signs.KEYWORD_WITHOUT_VALUE)
    if parent.opener.kind == kinds.HASH and frame.after_dot < 0:
        tally.add(signs.OTHER_ERROR)
    elif frame.after_dot >= 0:
        if frame.count != frame.after_dot + 1 or not frame.after_dot:
            tally.add(signs.OTHER_ERROR)
    elif pattern is not None and not frame.vague:
        _judge_count(pattern, frame.taken, tally)
        tally.add(signs.OPTIONAL_LEFT_OUT, pattern.least <= frame.taken < len(pattern.slots))


def takes_arguments(head: Item) -> bool:
    """Whether a list of `head` alone would be odd, though its shape may allow that."""
    if head.shape is not None:
        return head.shape.patterns[0].repeats
    usage = head.usage
    return head.is_applied or (usage is not None and usage.heads > 0 and not usage.counts[0])


def may_have_body(head: Item) -> bool:
    """By its known shape, or else by its name."""
    if head.shape is not None:
        return head.shape.has_body
    return head.defines or head.name.startswith(("with-", "do-"))


def is_all_header(frame: Frame) -> bool:
    """Whether a wrapper has nothing yet of what it is there to wrap."""
    pattern = frame.pattern
    is_module = frame.wraps() == patterns.WHOLE_FILE
    before_body = 0 if pattern is None else max(len(pattern.slots) - 1, int(is_module))
    is_header = frame.last_head in _MODULE_HEADERS if is_module else frame.last_head == "declare"
    return is_header or frame.taken <= before_body


def _judge_body(frame: Frame, head: Item, tally: Tally) -> None:
    if head.shape is None:
        tally.add(signs.UNKNOWN_WITHOUT_BODY, frame.count < 3 and may_have_body(head))
    elif patterns.is_definition(frame.last_head) and (head.defines or head.name == "lambda"):
        tally.add(signs.DEFINITION_LAST, not frame.wraps())


def _judge_depth(parent: Frame, nested: bool, tally: Tally) -> None:
    """Whether this argument of the parent's head usually starts with a list, as bindings do."""
    place = parent.count - 2
    usage = None if parent.head is None else parent.head.usage
    if usage is not None and 0 <= place < PLACES:
        lists = usage.looks[place * LOOKS + layout.ROUND]
        seen = usage.nested[place] if nested else lists - usage.nested[place]
        tally.add(signs.RARE_DEPTH, surprise(seen, lists))


def compare(parent: Frame, opener: Item, head: str, count: int, tally: Tally) -> None:
    """Siblings tend to be alike. `count` is -1 for what is not a list."""
    if opener.starts_form:
        count, head = -1, ""  # at the top level it would gain nothing by that
    if count >= 0 and parent.last_count >= 0:
        if head and head == parent.last_head:
            tally.add(signs.SAME_HEAD)
            if count != parent.last_count:
                tally.add(signs.SAME_HEAD_OTHER_COUNT)
        elif count != parent.last_count and (opener.look == layout.SQUARE or not _is_call(parent)):
            tally.add(signs.CLAUSE_OTHER_COUNT)
    if head and parent.head is not None and head == parent.head.name:
        tally.add(signs.HEAD_OF_PARENT)
    parent.last_head = head
    parent.last_count = count
