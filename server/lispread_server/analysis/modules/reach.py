"""A quick bound on what a module exports, which spares most names a search of its re-exports."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from lispread_server.analysis.modules.declarations import Module
from lispread_server.analysis.modules.transfers import DEFINED, VISIBLE

ANY_OTHER = "\0"  # stands for each name out of reach, since all of those get the same answer


class Reach(NamedTuple):
    """Of some modules. Their sets are shared, since many pass on one large library."""

    words: tuple[frozenset[str], ...]
    stems: frozenset[str]  # prefixes and structures, from which other names are made

    def may_have(self, key: str) -> bool:
        return any(key in each for each in self.words) or any(s in key for s in self.stems)


def reach_of(unit: list[Module], lenders: list[Module]) -> Reach:
    """Of one module, without its re-exports. Its macros may export what `lenders` define."""
    words = {name for each in lenders for name in (*each.definitions, *each.named_in_macros)}
    stems = set()
    for module in unit:
        words.update(module.listed_exports, module.named_in_macros, module.unexplained)
        for transfer in module.open_exports:
            words.update(name for step in transfer.steps for name in step.names)
            words.update(old for step in transfer.steps for old, _ in step.names.values())
            own = [step.word for step in transfer.steps if step.kind in ("prefix", "struct")]
            if transfer.source == DEFINED:
                words.update(name for each in unit for name in each.definitions)
            is_unbounded = transfer.source == VISIBLE or transfer.source.sees_private
            stems.update(own or [""] * is_unbounded)
    return Reach((frozenset(words),) if words else (), frozenset(stems))


def together(parts: Iterable[Reach]) -> Reach:
    words, stems = zip(*parts, strict=True)
    return Reach(tuple(each for own in words for each in own), frozenset().union(*stems))
