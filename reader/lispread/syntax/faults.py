"""What the reader records about a problem. Faults become diagnostics only when asked for."""

from __future__ import annotations

from typing import Final

STRUCTURAL: Final = frozenset(
    (
        "unclosed-list",
        "unexpected-closer",
        "mismatched-closer",
        "unclosed-string",
        "unclosed-here-string",
        "unclosed-comment",
        "unclosed-symbol",
    )
)


class Remedy:
    __slots__ = ("end", "start", "text", "title")

    def __init__(self, title: str, start: int, end: int, text: str) -> None:
        self.title = title
        self.start = start
        self.end = end
        self.text = text


class Fault:
    """A rule's code, a span, and the details for its message.

    Offsets are positions in the text until a node takes the fault, and relative to it after.
    """

    __slots__ = ("code", "details", "end", "eof", "opener", "remedies", "start", "structural")

    def __init__(self, code: str, start: int, end: int, first: str = "", second: str = "") -> None:
        self.code = code
        self.start = start
        self.end = end
        self.details = (first, second)
        self.eof = False
        self.structural = code in STRUCTURAL
        self.opener = 0  # if not 0, the width of the node's opener, to relate to the fault
        self.remedies: list[Remedy] = []

    def at_end(self, eof: bool) -> Fault:
        """Say whether the real reader raises its end-of-file condition here."""
        self.eof = eof
        return self

    def offer(self, title: str, start: int, end: int, text: str) -> Fault:
        self.remedies.append(Remedy(title, start, end, text))
        return self

    def replace_with(self, text: str) -> Fault:
        return self.offer(f"Replace with `{text}`", self.start, self.end, text)

    def shift(self, distance: int) -> None:
        self.start += distance
        self.end += distance
        for remedy in self.remedies:
            remedy.start += distance
            remedy.end += distance

    def moved(self, start: int, end: int) -> Fault:
        """A copy over another span, with its remedies moved along."""
        copy = Fault(self.code, self.start, self.end, self.details[0], self.details[1])
        copy.eof = self.eof
        copy.opener = self.opener
        for remedy in self.remedies:
            copy.offer(remedy.title, remedy.start, remedy.end, remedy.text)
        copy.shift(start - self.start)
        copy.end = end
        return copy
