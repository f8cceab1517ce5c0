"""Whether the end of a string leaves the top-level form around it whole."""

import re
from typing import Final

from lispread.parser.reading import Reading
from lispread.syntax import green
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.paragraphs import paragraph_end, paragraph_start
from lispread.syntax.walking import path_to

_INDENTED_CODE: Final = re.compile(r"\n[ \t]++[^\s;]")


def _depth_at(root: Green, opener: int) -> int:
    """How many lists hold the `(` at `opener`, its own included, or 0 if it is not code."""
    path = path_to(root, opener)
    if path[-1].node.role != green.OPENER:
        return 0
    forms = [placed.node.form for placed in path[1:-1]]
    return len([1 for form in forms if form is not None and not form.prefix])


def _closes_earlier_form(reading: Reading, opener: int) -> bool:
    """Whether the list around `opener` is closed, though its indented body had ended before it."""
    text = reading.text
    for outer in path_to(reading.root, opener)[1:-2]:
        closed = outer.node.children[-1].role == green.CLOSER
        if closed and _INDENTED_CODE.search(text, outer.start, paragraph_end(text, outer.start)):
            return True
    return False


def is_whole_form(reading: Reading, offset: int, faults: list[Fault]) -> bool:
    """Whether the brackets pair up in the paragraph around `offset`, whatever others hold."""
    text = reading.text
    first = paragraph_start(text, offset)
    following = paragraph_end(text, offset)
    if any([first <= fault.start < following for fault in faults]):
        return False
    if following == len(text):
        return not _closes_earlier_form(reading, first)
    return _depth_at(reading.root, following) == (_depth_at(reading.root, first) if first else 1)
