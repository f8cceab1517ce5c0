"""Text that may be Shift-JIS, Big5 or GBK, but was not decoded so.

In those a character's second byte can be that of `\\`, `|` or a bracket, which then only seems to
be syntax. All that follows may be read inside out.
"""

from __future__ import annotations

import re
from typing import Final

from lispread.parser import reading
from lispread.parser.reading import Reading
from lispread.syntax import green, kinds
from lispread.syntax.diagnostics import Doubt
from lispread.syntax.paragraphs import paragraph_start
from lispread.syntax.walking import path_to

CODE: Final = "unknown-encoding"
_RAW_BYTE: Final = r"[\udc80-\udcff]"  # patterns are compiled on use, which most runs never need
# Not only after a raw byte: the bytes before it can happen to be valid UTF-8.
_SECOND_BYTE: Final = r"(?<=[^\x00-\x7f\ufeff])[\\|\[\]{}`@]"


def _has_raw_bytes(text: str) -> bool:
    try:
        text.encode()  # many times as fast as a search, and this runs at each keystroke
    except UnicodeEncodeError:
        return re.search(_RAW_BYTE, text) is not None
    return False


def _is_syntax(strict: Reading, at: int) -> bool:
    kind = path_to(strict.root, at)[-1].node.kind
    if kind == kinds.BLOCK_COMMENT:
        return strict.text.startswith("|#", at)
    if kind in kinds.STRINGS:
        return strict.text[at] == "\\"
    return kind not in (kinds.LINE_COMMENT, kinds.HERE_STRING, kinds.OPAQUE)


def _is_broken(strict: Reading, text: str) -> bool:
    return bool(reading.read(strict.grammar, text).root.flags & green.BROKEN)


def _first_affected(strict: Reading, at: int) -> int:
    """A repair can blame any earlier place, so only text that is broken by itself stays certain."""
    if not strict.root.flags & green.BROKEN:
        return at
    start = paragraph_start(strict.text, at)
    as_letters = re.sub(_SECOND_BYTE, "x", strict.text)
    has_own_slip = _is_broken(strict, strict.text[:start]) and _is_broken(strict, as_letters)
    return start if has_own_slip else 0


def hidden_syntax(strict: Reading, misdecoded: bool) -> Doubt | None:
    """Unless the text is known to be `misdecoded`, it has to show that by its raw bytes."""
    text = strict.text
    if text.isascii() or not (misdecoded or _has_raw_bytes(text)):
        return None
    for second in re.finditer(_SECOND_BYTE, text):
        if _is_syntax(strict, second.start()):
            reason = (
                f"a `{second.group()}` may be half of a Shift-JIS, Big5 or GBK character; "
                "name the encoding in a `coding:` comment"
            )
            return Doubt(_first_affected(strict, second.start() - 1), len(text), reason, CODE, True)
    return None
