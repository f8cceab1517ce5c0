"""Which side of `#+` and `#-` the likely implementation reads. That is SBCL, on Linux."""

from __future__ import annotations

import re

from lispread.tooling import FEATURE_FAILS, Placed, feature_truth, kinds, path_to
from lispread_server.analysis.view import Span, View

_LIKELY = frozenset(
    """SBCL COMMON-LISP ANSI-CL X86-64 64-BIT LITTLE-ENDIAN IEEE-FLOATING-POINT UNIX LINUX OS-UNIX
    SB-THREAD SB-UNICODE SB-PACKAGE-LOCKS PACKAGE-LOCAL-NICKNAMES ASDF ASDF2 ASDF3 ASDF3.1 ASDF3.2
    ASDF3.3 ASDF-UNICODE""".split()
)
_CONDITIONAL = re.compile(r"#[+-]")
_PUSHED = re.compile(r"\(push(?:new)?\s+:([^\s()]+)\s+\*features\*", re.I)


class Features:
    def __init__(self, view: View) -> None:
        self._text = view.text
        self._present = _LIKELY | {name.upper() for name in _PUSHED.findall(view.text)}
        self._skipped: list[Span] = []
        for mark in _CONDITIONAL.finditer(view.text):
            form = path_to(view.root, mark.start())[-2]
            is_conditional = form.node.kind == kinds.CONDITIONAL and form.start == mark.start()
            if is_conditional and form.data() and self.fails(form.data()[0]) == (mark[0] == "#+"):
                self._skipped.append((form.start, form.end))

    def fails(self, test: Placed) -> bool:
        return feature_truth(test, self._text, self._present) == FEATURE_FAILS

    def reads(self, offset: int) -> bool:
        return not any(start <= offset < end for start, end in self._skipped)
