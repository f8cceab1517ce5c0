"""Which side of `#+` and `#-` the likely implementation reads. That is SBCL, on Linux."""

from __future__ import annotations

import re
from bisect import bisect_right

from lispread.tooling import FEATURE_FAILS, Placed, feature_truth, kinds, path_to
from lispread_server.analysis.view import Span, View

_LIKELY = frozenset(
    """SBCL COMMON-LISP ANSI-CL X86-64 64-BIT LITTLE-ENDIAN IEEE-FLOATING-POINT UNIX LINUX OS-UNIX
    SB-THREAD SB-UNICODE SB-PACKAGE-LOCKS PACKAGE-LOCAL-NICKNAMES ASDF ASDF2 ASDF3 ASDF3.1 ASDF3.2
    ASDF3.3 ASDF-UNICODE""".split()
)
_CONDITIONAL = re.compile(r"#[+-]")
_PUSHED = re.compile(r"\(push(?:new)?\s+(?::|'[^\s():]+::?)([^\s()]+)\s+(?:cl:)?\*features\*", re.I)


class Features:
    def __init__(self, view: View) -> None:
        self._text = view.text
        self._present = _LIKELY
        self._skipped: list[Span] = []  # in order, and apart
        pushes = [(each.start(), each[1].upper()) for each in _PUSHED.finditer(view.text)][::-1]
        for mark in _CONDITIONAL.finditer(view.text):
            while pushes and pushes[-1][0] < mark.start():
                at, name = pushes.pop()
                self._present |= {name} if self.reads(at) else set()
            if self.reads(mark.start()):
                self._note(path_to(view.root, mark.start())[-2], mark)
        self._present |= {name for at, name in pushes if self.reads(at)}

    def _note(self, form: Placed, mark: re.Match[str]) -> None:
        is_conditional = form.node.kind == kinds.CONDITIONAL and form.start == mark.start()
        if is_conditional and form.data() and self.fails(form.data()[0]) == (mark[0] == "#+"):
            self._skipped.append((form.start, form.end))

    def fails(self, test: Placed) -> bool:
        return feature_truth(test, self._text, self._present) == FEATURE_FAILS

    def reads(self, offset: int) -> bool:
        index = bisect_right(self._skipped, offset, key=lambda span: span[0])
        return not index or offset >= self._skipped[index - 1][1]
