"""The signs in where a line starts."""

from lispread.parser.recovery import layout, signs
from lispread.parser.recovery.frames import Frame
from lispread.parser.recovery.skeleton import Item
from lispread.syntax import kinds


def judge_line(frame: Frame, column: int, tally: list[int]) -> None:
    """A child of `frame` starts a line at `column`."""
    opener = frame.opener
    past = column - frame.column
    if opener.kind == kinds.AT_ARGUMENTS or opener.prose:
        if column < opener.indentation + (not opener.prose) and column != frame.line_column:
            tally[signs.OUTDENTED] += 1
    elif column == frame.line_column:
        if past <= 0 < column:
            tally[signs.OUTDENTED_AGAIN] += 1
    elif past <= 0:
        if column == 0:
            tally[
                signs.FLAT_BODY
                if frame.line_column < 0 and frame.last_line == opener.line
                else signs.AT_MARGIN
            ] += 1
        elif frame.count <= 1 and past < 0:
            tally[signs.HANGING] += 1
        else:
            tally[signs.OUTDENTED if past else signs.OUTDENTED_BY_ONE] += 1
    elif frame.line_column < 0:
        _judge_first_line(frame, column, tally)
    elif abs(column - frame.line_column) == 1:
        tally[signs.OFF_BY_ONE] += 1
    elif column > frame.line_column or past != 2:
        tally[signs.DEEPER if column > frame.line_column else signs.SHALLOWER] += 1
    last = frame.last
    under_list = last is not None and last.look >= layout.ROUND and column > frame.last_column
    if under_list and opener.kind == kinds.LIST:
        tally[signs.UNDER_SIBLING] += 1
    frame.line_column = column


def _judge_first_line(frame: Frame, column: int, tally: list[int]) -> None:
    past = column - frame.column
    head = frame.head if frame.head is not None and frame.head.look == layout.SYMBOL else None
    shape = None if head is None or frame.opener.look != layout.ROUND else head.shape
    if shape is not None and shape.has_body and past != 2 and frame.count > 1:
        tally[signs.BODY_NOT_TWO_IN] += 1
    if column == frame.second_column:
        return
    if past == frame.opener.end - frame.opener.start:
        called = (
            head is not None and frame.opener.look == layout.ROUND and frame.slot.inside is None
        )
        if called and frame.count > 1:
            tally[signs.ONE_IN] += 1
    elif past == 2:
        if head is None or frame.slot.inside is not None:
            tally[signs.TWO_IN_WITHOUT_HEAD] += 1
        elif shape is None:
            tally[signs.TWO_IN] += 1
        elif not shape.has_body:
            tally[signs.ALIGNED_FORM_TWO_IN] += 1
    elif past < 60 and frame.columns >> past & 1:
        tally[signs.UNDER_LATER_SIBLING] += 1
    elif abs(column - frame.second_column) == 1:
        tally[signs.OFF_BY_ONE] += 1
    else:
        tally[signs.FOUR_IN if past == 4 else signs.ODD_COLUMN] += 1


def judge_top_level(frame: Frame, item: Item, column: int, first: bool, tally: list[int]) -> None:
    if not first:
        tally[signs.SECOND_AT_TOP] += 1
    elif column and column != frame.line_column:
        tally[signs.INDENTED_AT_TOP] += 1
    if first:
        frame.line_column = column
    if item.look != layout.ROUND and item.look != layout.PREFIXED:
        tally[signs.ATOM_AT_TOP] += 1
