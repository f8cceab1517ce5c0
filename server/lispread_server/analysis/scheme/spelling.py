"""Where Scheme knows a name by its spelling."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import cast

from lispread.tooling import Placed
from lispread_server.analysis.modules.linking import Address, ModuleSystem
from lispread_server.analysis.modules.spelling import ModuleSpelling, enclosing_list
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scheme import guix
from lispread_server.analysis.scopes import records
from lispread_server.analysis.spelling import SAME, RefusedError, Subject, Verdict, doubtful
from lispread_server.analysis.summaries import Link


class SchemeSpelling(ModuleSpelling):
    lookups = tuple(
        """eval primitive-eval eval-string module-ref module-variable module-set! module-defined?
        defined? environment-lookup top-level-value global-variable-ref""".split()
    )

    def module_words(self, system: ModuleSystem, path: str) -> set[str]:
        names = (each.name for each in system.modules(path).values() if each.name)
        return super().module_words(system, path) | {name.split()[-1] for name in names}

    def is_module_name(self, file: Names, token: Placed) -> bool:
        spelt = " ".join(each.source(file.view.text) for each in enclosing_list(file, token.start))
        modules = cast(ModuleSystem, file.system).modules(self.subject.home.path)
        return any(spelt == each.name for each in modules.values())

    def cautions(self, subject: Subject) -> Iterator[str]:
        home, system = subject.home, cast(ModuleSystem, subject.home.system)
        if subject.binding.kind == "key":
            raise RefusedError(f"callers know `{subject.key}` as a keyword")
        if subject.binding.kind == "method":
            raise RefusedError(f"`{subject.key}` may be a generic that is defined elsewhere")
        if subject.binding.scope.is_module and subject.new_key in home.view.vocabulary.standard:
            raise RefusedError(f"`{subject.new_key}` is a standard name")
        names = {each.name for each in system.modules(home.path).values() if each.name}
        for path in (p for name in names for p in system.files.defining(name) if p != home.path):
            twins = (Address(path, n) for n, m in system.modules(path).items() if m.name in names)
            if any(isinstance(system.exported(each, subject.key), Link) for each in twins):
                yield f"{os.path.basename(path)} is another version of the same library"
        yield from super().cautions(subject)

    def judge_use(self, file: Names, use: Use, subject: Subject) -> Verdict:
        """A top level runs in order, so a use before a definition may be of the standard name."""
        is_earlier = file.path == subject.home.path and use.start < subject.binding.start
        is_at_top = use.occurrence is not None and use.occurrence.scope.is_module
        form = subject.binding.form
        if (
            file.path == subject.home.path
            and subject.kind == "variable"
            and use.start > subject.binding.start
        ):
            is_earlier = is_at_top = use.start < form.end and subject.binding.scope.is_module
        is_export = any(start <= use.start < end for start, end in _declarations(file))
        if is_earlier and is_at_top and not is_export and use.key in file.view.vocabulary.standard:
            return doubtful("it may be the standard one, before its definition")
        return SAME

    def judge_name(self, file: Names, use: Use, subject: Subject) -> Verdict:
        flags = use.occurrence.flags if use.occurrence else 0
        is_called = flags & records.QUOTED and file.view.text[use.start - 1] == "("
        is_staged = is_called and any(mark in file.view.text for mark in guix.STAGING)
        if is_staged and use.key == subject.key and subject.kind in ("function", "macro"):
            return doubtful("it is in code that a build runs later")
        return super().judge_name(file, use, subject)


def _declarations(file: Names) -> list[tuple[int, int]]:
    forms = (form for _, head, form in file.analysis.declarations if "public" not in head)
    return [(form.start, form.end) for form in forms]
