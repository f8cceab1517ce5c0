"""Help for Scheme's names."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import cast

from lispread.tooling import DIALECTS
from lispread_server.analysis.answers import Place
from lispread_server.analysis.manuals import Entry, Manual
from lispread_server.analysis.modules.guide import ModuleGuide
from lispread_server.analysis.modules.linking import Address
from lispread_server.analysis.modules.transfers import Source, Transfer
from lispread_server.analysis.names import Use
from lispread_server.analysis.scheme.libraries import Libraries
from lispread_server.analysis.signatures import (
    KEYWORD,
    MARK,
    OPTIONAL,
    REQUIRED,
    REST,
    Parameter,
    Signature,
)

_ROLES = {"optional": OPTIONAL, "rest": REST, "key": KEYWORD, "allow-other-keys": KEYWORD}
_MARK = re.compile(r"(?:#?:|#!)(.+)")
_SRFI = re.compile(r"srfi[ .-](?:srfi-|:)?(\d+)")
_REPORTS = ("scheme", "rnrs")


class SchemeGuide(ModuleGuide):
    manual = Manual(
        os.path.join(os.path.dirname(__file__), "manual.txt"), DIALECTS["scheme"].vocabulary
    )

    def signature(self, words: Sequence[str]) -> Signature:
        """With the marks of Guile, Gambit, Chicken and Gauche."""
        found, role, is_exact = [], REQUIRED, True
        for word, after in zip(words, [*words[1:], ""], strict=False):
            if mark := _MARK.fullmatch(word):
                role, is_exact = _ROLES.get(mark[1], role), is_exact and mark[1] in _ROLES
            elif word == ".":
                role = REST
            if mark or word in (".", "..."):
                found.append(Parameter(word, MARK))
            elif role == KEYWORD:
                parts = word.strip("()[]").split() or [""]
                is_named = len(parts) > 2 and parts[-1].startswith("#:")
                found.append(Parameter(word, KEYWORD, parts[-1] if is_named else f"#:{parts[0]}"))
            else:
                is_exact &= role != REQUIRED or word[0] not in "(["
                found.append(Parameter(word, REST if after == "..." else role))
        takes_any = any(word.endswith("allow-other-keys") for word in words)
        return Signature(tuple(found), False, takes_any, is_exact)

    def table(self, source: Source) -> dict[str, Entry]:
        numbered = _SRFI.match(source.name)
        found = self.manual.library(source.name.replace(" ", "/"))
        return found or self.manual.library(f"srfi/srfi-{numbered[1]}" if numbered else "")

    def core(self) -> dict[str, Entry]:
        is_guile = cast(Libraries, self.system).is_for_guile(self.names.path)
        return self.manual.library("guile") if is_guile else {}

    def has_standard(self, imports: list[Transfer]) -> bool:
        here = Address(self.names.path)
        reports = (each.source for each in imports if each.source.name.startswith(_REPORTS))
        return not self.core() or any(not self.system.source(here, each) for each in reports)

    def built_in(self, use: Use) -> list[Place]:
        if use.occurrence is None or use.key not in self.core():
            return []
        return self.names.places(cast(Libraries, self.system).in_guiles_core(use.key))

    def unimported(self, use: Use) -> Entry | None:
        reported = (t for t, _ in self.offering(use) if t.source.name.startswith(_REPORTS))
        if any(self.is_from(use, each.source, use.key) for each in reported):
            return self.manual.standard(use.key) or self.core().get(use.key)
        if use.meaning and use.meaning.places and not use.meaning.is_guess:
            return None
        return self.core().get(use.key) or self.manual.standard(use.key)
