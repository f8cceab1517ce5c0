"""Slips of the hand in a name."""

from __future__ import annotations

from collections.abc import Iterable

# How a spelling differs from the one that was meant. Two real names seldom differ by a slip.
SLIP = 0  # letters swapped or doubled, or one left out inside a word
LIKENESS = 1  # any other one letter
FAR = 2


def difference(typed: str, meant: str) -> int:
    if abs(len(typed) - len(meant)) > 1 or typed == meant:
        return FAR
    at = next(
        (n for n, pair in enumerate(zip(typed, meant, strict=False)) if pair[0] != pair[1]), -1
    )
    at = min(len(typed), len(meant)) if at < 0 else at
    a, b = typed[at:], meant[at:]
    if len(a) == len(b):
        if a[2:] == b[2:] and a[:2] == b[1::-1]:
            return SLIP if a[:2].isalpha() else LIKENESS
        return LIKENESS if a[1:] == b[1:] else FAR
    if a[1:] == b:
        is_doubled = at > 0 and a[0] == typed[at - 1] and a[0].isalpha()
        return SLIP if is_doubled and b[:1].isalpha() else LIKENESS
    if b[1:] == a:
        is_inside = at > 0 and len(b) > 1 and meant[at - 1 : at + 2].isalpha()
        return SLIP if is_inside else LIKENESS
    return FAR


def nearest(typed: str, names: Iterable[str]) -> tuple[int, str]:
    """The first of the nearest."""
    size = len(typed)
    start, end = typed[: (size - 1) // 2], typed[(size + 1) // 2 + (size % 2 == 0) :]
    near = [e for e in names if -2 < len(e) - size < 2 and (e.startswith(start) or e.endswith(end))]
    return min(((difference(typed, each), each) for each in near), key=_rank, default=(FAR, ""))


def _rank(pair: tuple[int, str]) -> int:
    return pair[0]


def near(typed: str, names: Iterable[str]) -> str:
    distance, name = nearest(typed, names)
    return name if distance < FAR else ""
