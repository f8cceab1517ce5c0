"""Texts that are not whole programs, so that no edit of brackets is known to mend them."""

from __future__ import annotations

from typing import Final

from lispread.parser.reading import Reading
from lispread.parser.recovery.clues.layout import end_of_code
from lispread.syntax import green, kinds
from lispread.syntax.lines import line_end
from lispread.syntax.walking import elements, path_to

WORDS: Final = (kinds.SYMBOL, kinds.NUMBER)
_SIGNS_OF_CUT: Final = 2


def has_prose(reading: Reading) -> bool:
    """Whether a bare word at the top level has more after it on its line, as a prompt does."""
    if reading.is_prose():
        return False
    top = elements(reading.root, 0)
    in_header = True  # of settings such as Gerbil's `package: name`
    for index in range(1, len(top)):
        word = top[index - 1]
        in_header = in_header and not word.node.children
        if in_header and reading.text.endswith(":", 0, word.end):
            continue
        if word.node.kind in WORDS and top[index].start < line_end(reading.text, word.start):
            return True
    return False


def is_cut_short(strict: Reading, added: int) -> bool:
    """Whether the text seems to have lost its end. `added` marks were put there to make it read."""
    end = end_of_code(strict.root, len(strict.text))
    path = path_to(strict.root, max(end - 1, 0))
    if len(path) < 2 or not path[1].node.flags & green.BROKEN:
        return False
    stops_in_line = not strict.text.endswith(("\n", "\r"))
    stops_in_list = not strict.text[:end].rstrip().endswith((")", "]", "}"))
    return int(stops_in_line) + int(stops_in_list) + max(added - 1, 0) >= _SIGNS_OF_CUT
