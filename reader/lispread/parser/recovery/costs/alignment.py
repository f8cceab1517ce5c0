"""The signs in where a line starts."""

from lispread.parser.recovery.clues import layout
from lispread.parser.recovery.clues.patterns import WHOLE_FILE
from lispread.parser.recovery.clues.skeleton import Item
from lispread.parser.recovery.costs import signs
from lispread.parser.recovery.costs.expectations import may_have_body
from lispread.parser.recovery.costs.frames import Frame
from lispread.parser.recovery.costs.tally import Tally
from lispread.syntax import kinds


def judge_line(frame: Frame, item: Item, step: int, tally: Tally) -> None:
    """A child of `frame` starts a line. `step` is how far the file usually indents."""
    opener = frame.opener
    column = item.column
    past = column - frame.column
    if opener.kind == kinds.AT_ARGUMENTS or opener.prose:
        if column < opener.indentation + (not opener.prose) and column != frame.line_column:
            tally.add(signs.OUTDENTED)
    elif not column and item.kind in kinds.STRINGS:
        tally.add(signs.TEXT_AT_MARGIN)
        return
    elif not column:
        _judge_margin(frame, item, tally)
    elif not frame.line_column and frame.wraps():
        tally.add(signs.INDENTED_AT_TOP)
    elif column == frame.line_column or column == frame.usual_column:
        tally.add(signs.OUTDENTED_AGAIN if past <= 0 else signs.ALIGNED_AGAIN)
    elif past <= 0:
        tally.add(_outdent(frame, item))
    elif frame.line_column < 0:
        _judge_first_line(frame, column, tally)
    elif column - frame.line_column == 1 or frame.line_column - column == 1:
        tally.add(signs.OFF_BY_ONE)
    elif column > frame.line_column or past != 2:
        tally.add(signs.DEEPER if column > frame.line_column else signs.SHALLOWER)
    if opener.kind == kinds.LIST and column:
        _judge_by_neighbours(frame, item, step, tally)
    is_off_by_one = frame.line_column > 0 and abs(column - frame.line_column) == 1
    frame.usual_column = frame.line_column if is_off_by_one else -1
    frame.line_column = column
    frame.indents = frame.indents or column > 0


def _judge_margin(frame: Frame, item: Item, tally: Tally) -> None:
    if frame.line_column == 0:
        again = signs.FORM_IN_LIST_AGAIN if item.starts_form else signs.FLAT_AGAIN
        tally.add(again, frame.wraps() != WHOLE_FILE or item.look != layout.ROUND)
    else:
        is_first = frame.line_column < 0 and frame.last_line <= frame.opener.line
        tally.add(signs.FLAT_BODY if is_first else signs.AT_MARGIN)
        tally.add(signs.FORM_IN_LIST, item.starts_form)
        tally.add(signs.FLAT_IN_INNER, frame.column > 0 and not frame.wraps())
    head = frame.head
    if frame.wraps() or _awaits_value(frame, item):
        return
    if item.starts_form and head is not None:
        # Only known forms in column 0 wrap others without indenting them.
        is_odd = head.defines or head.shape is None or frame.column > 0
        may_wrap = not head.defines or (head.shape is None and not frame.indents)
        goes_on = may_wrap and frame.line_column == 0
        tally.add(signs.FORM_IN_DEFINITION, is_odd and not goes_on)
    elif item.look == layout.ROUND:
        tally.add(signs.FORM_IN_DEFINITION, _is_statement(frame))
    elif item.after_gap and frame.indents and head is not None:
        tally.add(signs.FORM_IN_DEFINITION, head.defines)


def _awaits_value(frame: Frame, item: Item) -> bool:
    """Whether `item` comes straight after the name of a definition that needs more."""
    pattern, last = frame.pattern, frame.last
    if pattern is None or last is None or item.after_gap:
        return False
    return frame.count == 2 and last.look == layout.SYMBOL and frame.taken < pattern.least


def _is_statement(frame: Frame) -> bool:
    """Whether the list so far is like a line of a script: a call, with a list for an argument."""
    head, last = frame.head, frame.last
    if head is None or last is None or last is head or frame.column or frame.line_column >= 0:
        return False
    return last.look == layout.ROUND and head.look == layout.SYMBOL and not may_have_body(head)


def _suits_outer_list(frame: Frame, column: int) -> bool:
    """Whether a line in `column` would look in place in one of the lists around `frame`."""
    outer = frame.parent
    while outer is not None and outer.column >= column:
        outer = outer.parent
    return outer is None or outer.line_column < 0 or abs(outer.line_column - column) <= 1


def is_telling(frame: Frame, item: Item) -> bool:
    """Whether a line that starts left of its list says that the list should have ended."""
    sign = _outdent(frame, item)
    return sign != signs.STRAY_LINE and sign != signs.OUTDENTED_AGAIN


def _outdent(frame: Frame, item: Item) -> int:
    """The sign for a line that starts no further right than its list does."""
    column = item.column
    is_first = frame.line_column < 0
    if frame.line_column == 0:
        return signs.OUTDENTED_AGAIN
    if item.kind in kinds.STRINGS and not _suits_outer_list(frame, column):
        return signs.STRAY_LINE
    if column == frame.column:
        return signs.LEVEL_WITH_OPENER if is_first else signs.LEVEL_WITH_OPENER_LATER
    if not is_first or column < frame.opener.indentation:
        return signs.OUTDENTED
    if column == frame.opener.indentation:
        return signs.LEVEL_WITH_LINE
    return signs.HANGING if frame.count <= 1 else signs.HANGING_LATER


def _judge_by_neighbours(frame: Frame, item: Item, step: int, tally: Tally) -> None:
    column = item.column
    last = frame.last
    head = frame.head
    if last is not None and last.look >= layout.ROUND and column > frame.last_column:
        tally.add(signs.UNDER_SIBLING, frame.last_column > 0 and column != frame.usual_column)
    elif last is not None and last.look >= layout.ROUND and frame.line_column < 0:
        # It may hang from that sibling's line instead.
        tally.add(signs.UNDER_LONG_SIBLING, column > last.indentation and last is not head)
    if item.after_gap:
        has_body = head is not None and head.shape is not None and head.shape.has_body
        tally.add(signs.GAP_IN_BODY if has_body else signs.GAP_IN_CALL)
    if frame.line_column >= 0:
        return
    if column - frame.opener.indentation == step:
        tally.add(signs.USUAL_STEP)
    if head is not None and head.usage is not None and head.usage.offsets:
        offset = layout.offset_bit(column - frame.column, column == frame.second_column)
        tally.add(signs.USUAL_FOR_HEAD if head.usage.offsets & offset else signs.UNUSUAL_FOR_HEAD)


def _judge_first_line(frame: Frame, column: int, tally: Tally) -> None:
    past = column - frame.column
    head = frame.head if frame.head is not None and frame.head.look == layout.SYMBOL else None
    shape = None if head is None or frame.opener.look != layout.ROUND else head.shape
    if shape is not None and shape.has_body and past != 2 and frame.count > 1:
        tally.add(signs.BODY_NOT_TWO_IN)
    if column == frame.second_column:
        return
    if past == frame.opener.end - frame.opener.start:
        called = (
            head is not None and frame.opener.look == layout.ROUND and frame.slot.inside is None
        )
        if called and frame.count > 1:
            tally.add(signs.ONE_IN)
    elif past == 2:
        if head is None or frame.slot.inside is not None:
            tally.add(signs.TWO_IN_WITHOUT_HEAD)
        elif shape is None:
            tally.add(signs.TWO_IN)
        elif not shape.has_body:
            tally.add(signs.ALIGNED_FORM_TWO_IN)
    elif past < 60 and frame.columns >> past & 1:
        tally.add(signs.UNDER_LATER_SIBLING)
    elif column - frame.second_column == 1 or frame.second_column - column == 1:
        tally.add(signs.OFF_BY_ONE)
    else:
        tally.add(signs.FOUR_IN if past == 4 else signs.ODD_COLUMN)


def judge_closer(frame: Frame, closer: Item, tally: Tally) -> None:
    """The closer of a list of several lines."""
    column = closer.indentation
    if not closer.leads_line:
        tally.add(signs.CLOSER_TRAILS if frame.line_column else signs.CLOSER_OF_FLAT_TRAILS)
    elif closer.column != column:
        tally.add(signs.CLOSER_ENDS_RUN_ALIGNED, frame.column in (column, closer.column))
    elif column == frame.column:
        tally.add(signs.CLOSER_UNDER_OPENER)
    elif column == frame.opener.indentation:
        tally.add(signs.CLOSER_UNDER_LINE)
    elif column == frame.line_column or column == frame.column + 1:
        tally.add(signs.CLOSER_UNDER_CHILD)
    else:
        tally.add(signs.CLOSER_TOO_LEFT if column < frame.column else signs.CLOSER_TOO_RIGHT)


def judge_top_level(frame: Frame, item: Item, first: bool, tally: Tally) -> None:
    if not first:
        tally.add(signs.SECOND_AT_TOP)
    elif item.column:
        again = item.column == frame.line_column
        tally.add(signs.INDENTED_AT_TOP_AGAIN if again else signs.INDENTED_AT_TOP)
    elif not item.starts_form:
        # A run of lines with a form each, as in a script, counts once.
        last = frame.last
        in_run = last is not None and not last.starts_form and last.line == item.line - 1
        tally.add(signs.TOP_WITHOUT_GAP, not in_run)
    if first:
        frame.line_column = item.column
        frame.last = item
    if item.look != layout.ROUND and item.look != layout.PREFIXED:
        tally.add(signs.ATOM_AT_TOP)
