"""Applying the fixes that are sure, and no others."""

from typing import NamedTuple

from lispread import Diagnostic, Edit, Tree
from lispread.tooling import apply_edits, difference
from lispread_server.project.config import Config
from lispread_server.project.findings import findings

_MOST_ROUNDS = 20


class Mended(NamedTuple):
    tree: Tree
    edits: list[Edit]  # of the text that was given
    titles: list[str]


def best_edits(found: list[Diagnostic]) -> list[Edit]:
    """The first fix of each finding, but for one that overlaps an earlier."""
    edits: list[Edit] = []
    for fix in sorted(
        (each.fixes[0] for each in found if each.fixes), key=lambda f: f.edits[0].start
    ):
        if not edits or fix.edits[0].start >= edits[-1].end:
            edits += fix.edits
    return edits


def _sure(found: list[Diagnostic]) -> list[Diagnostic]:
    if any(each.code == "too-many-findings" for each in found):
        return []  # that is no slip, but some other kind of text
    return [each for each in found if each.condition and each.fixes and each.fixes[0].sure]


def mend(tree: Tree, config: Config) -> Mended:
    """One fix can make the next one sure, so it goes on until a second call would do nothing."""
    mended = untouched = Mended(tree, [], [])
    for _ in range(_MOST_ROUNDS):
        sure = _sure(findings(mended.tree, config))
        if not sure:
            return mended
        edits = best_edits(sure)
        text = apply_edits(mended.tree.text, edits)
        whole = difference(tree.text, text)
        mended = Mended(
            tree.edit(whole.start, whole.end, whole.text),
            [whole] if mended.edits else edits,
            mended.titles + [each.fixes[0].title for each in sure],
        )
    return untouched
