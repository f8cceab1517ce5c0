"""Help for Racket's names. The installed manuals come before the tables."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from typing import cast

from lispread.tooling import DIALECTS
from lispread_server.analysis.answers import Place
from lispread_server.analysis.guide import Documented
from lispread_server.analysis.headers import Header, source_of
from lispread_server.analysis.manuals import Entry, Manual, split
from lispread_server.analysis.modules.guide import ModuleGuide
from lispread_server.analysis.modules.linking import Address
from lispread_server.analysis.modules.transfers import Source, Transfer
from lispread_server.analysis.names import Use
from lispread_server.analysis.racket import blue_boxes
from lispread_server.analysis.racket.blue_boxes import Box
from lispread_server.analysis.racket.modules import RacketModules
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.signatures import (
    KEYWORD,
    MARK,
    OPTIONAL,
    REQUIRED,
    REST,
    Parameter,
    Signature,
)
from lispread_server.analysis.view import View

_RACKET = Source("collection", "racket")
_CONTRACTS = ("contract-out", "provide/contract")
_MOST_DECLARATIONS = 20  # places to look at


def _has_default(word: str) -> bool:
    """`[x 1]` and `[x : Type 1]` have one, and a manual's `[x]` does."""
    parts = split(word[1:-1]) if word[0] in "([" else None
    return parts is not None and not (parts[1:2] == [":"] and len(parts) == 3)


def _declarations(view: View, key: str) -> Iterator[str]:
    """Its type, and its contract."""
    found = re.finditer(rf"(?:\(:\s+|[(\[]){re.escape(key)}\s+[(\[:A-Z]", view.text)
    for _, match in zip(range(_MOST_DECLARATIONS), found, strict=False):
        forms = forms_around(view, match.start())
        heads = [view.head(each.node, each.start) for each in forms[-2:]]
        if heads[-1:] == [":"] or (heads[1:] and heads[0] in _CONTRACTS):
            yield source_of(view, forms[-1])


class RacketGuide(ModuleGuide):
    manual = Manual(
        os.path.join(os.path.dirname(__file__), "manual.txt"), DIALECTS["racket"].vocabulary
    )
    are_keywords_apart = True

    def signature(self, words: Sequence[str]) -> Signature:
        found: list[Parameter] = []
        takes_any, is_rest = False, False
        for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
            if before.startswith("#:"):
                takes_any |= before.startswith("#:<")
                found.append(
                    Parameter(word, KEYWORD, before, not _has_default(word) and not takes_any)
                )
            elif word.startswith(("#:", "...")) or word == "." or (is_rest and before != "."):
                found.append(Parameter(word, MARK))
            elif (
                before == "." or after in ("...", ":") or (word[0] == "[" and word.endswith(" *]"))
            ):
                is_rest = after != "..."
                found.append(Parameter(word, REST))
            else:
                found.append(Parameter(word, OPTIONAL if _has_default(word) else REQUIRED))
            if word == "...+" and not before.startswith("#:"):
                found[-1] = Parameter(word, REST)
        return Signature(tuple(found), False, takes_any)

    def header(self, view: View, place: Place) -> Header | None:
        found = super().header(view, place)
        if found is None or place.kind == "parameter":
            return found
        parts = parts_of(found.form)
        is_contracted = view.head(found.form.node, found.form.start) == "define/contract"
        end = parts[2].end if is_contracted and parts[3:] else found.end
        return found._replace(end=end, declarations=tuple(_declarations(view, place.key))[:2])

    def table(self, source: Source) -> dict[str, Entry]:
        name = source.name.removesuffix(".ss").removesuffix(".rkt").removeprefix("teachpack/")
        return self.manual.library(name) if source.kind != "file" else {}

    def unimported(self, use: Use) -> Entry | None:
        return self.manual.standard(use.key) if self.is_from(use, _RACKET, use.key) else None

    def documented(self, use: Use) -> Documented | None:
        entry = self.entry(use)
        box, key = self._box(use, entry)
        if box is None:
            return entry and Documented(entry, self.listed(entry))
        library = box.module.removesuffix(".rkt").removesuffix("/main")
        usages = " ".join(f"({' '.join(each)})" for each in blue_boxes.usages(key, box.lines))
        shown = Entry(blue_boxes.kind_of(box), usages, box.address, library)
        # A manual may leave out what the procedure takes. The tables were checked against that.
        signatures = self.listed(entry) if entry else ()
        signatures = signatures or tuple(each.inexact() for each in self.listed(shown))
        return Documented(entry or shown, signatures, "\n".join(box.lines[1:]))

    def _box(self, use: Use, entry: Entry | None) -> tuple[Box | None, str]:
        manuals = cast(RacketModules, self.system).installation.manuals()
        offering = list(self.offering(use))
        keys = [key for _, key in offering] or [use.key]
        for key in dict.fromkeys(keys):
            for box in (box for manual in manuals for box in manual.boxes(key)):
                if self._describes(box, key, use, entry, [t for t, k in offering if k == key]):
                    return box, key
        return None, ""

    def _describes(
        self, box: Box, key: str, use: Use, entry: Entry | None, imports: list[Transfer]
    ) -> bool:
        if entry is not None:
            return box.is_at(entry.address)
        here, source = Address(self.names.path), Source("collection", box.module)
        home = self.system.source(here, source) if box.module else None
        if home and any(self.system.source(here, each.source) == home for each in imports):
            return self.is_from(use, source, key)
        return bool(home and use.meaning and use.meaning.places and self.is_from(use, source, key))
