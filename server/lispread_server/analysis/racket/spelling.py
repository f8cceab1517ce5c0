"""Where Racket knows a name by its spelling."""

from __future__ import annotations

import os
from collections.abc import Iterator

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.modules.linking import ModuleSystem
from lispread_server.analysis.modules.spelling import ModuleSpelling, enclosing_list
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.racket import classes, redex, syntax_parse, units
from lispread_server.analysis.racket.modules import RacketModules
from lispread_server.analysis.racket.words import words
from lispread_server.analysis.scopes import records
from lispread_server.analysis.spelling import RefusedError, Subject, Verdict, doubtful


class RacketSpelling(ModuleSpelling):
    lookups = (
        "eval",
        "dynamic-require",
        "namespace-variable-value",
        "dynamic-place",
        "make-evaluator",
    )

    def module_words(self, system: ModuleSystem, path: str) -> set[str]:
        found = super().module_words(system, path)
        if found & {"main", "lang"} and isinstance(system, RacketModules):
            found.update(system.collections_of(path), [os.path.basename(os.path.dirname(path))])
        return found

    def reach(self, subject: Subject) -> Placed:
        binding = subject.binding
        if binding.kind == "type":  # its variables reach into the definition that it is for
            return Placed(subject.home.view.root, 0)
        if binding.kind == "term":
            return redex.clause_around(binding.form, binding.start)
        return super().reach(subject)

    def cautions(self, subject: Subject) -> Iterator[str]:
        home, binding = subject.home, subject.binding
        head = home.head(binding.form)
        is_passed_on = subject.binder.flags & records.IMPORTED and "provide" in head
        if is_passed_on or (binding.kind == "field" and "require" in head):
            raise RefusedError(f"other code knows `{binding.key}` by its name, through `{head}`")
        beside = [each.source(home.view.text) for each in enclosing_list(home, binding.start)]
        if binding.kind == "parameter" and "->" in beside:
            raise RefusedError(f"`{binding.key}` may be no variable, but part of a type")
        syntax_parse.check(home, binding, subject.new_key)
        if binding.kind not in ("field", "pattern", "term"):
            units.check(home, binding)
            classes.check(home, binding, subject.new_key)
        yield from super().cautions(subject)

    def check_uses(self, file: Names, uses: list[Use], subject: Subject) -> None:
        redex.check([use.occurrence for use in uses if use.occurrence])
        super().check_uses(file, uses, subject)

    def judge_name(self, file: Names, use: Use, subject: Subject) -> Verdict:
        is_quoted = use.occurrence is not None and use.occurrence.flags & records.QUOTED
        if is_quoted and use.key == subject.key and subject.kind == "struct":
            around = path_to(file.view.root, use.start)
            is_literal = any(each.node.kind == kinds.STRUCTURE for each in around)
            is_key = is_literal or "prefab" in file.view.text
            if is_key and "#:prefab" in words(subject.home, subject.binding.form):
                return doubtful("a prefab structure is known by its name")
        return super().judge_name(file, use, subject)

    def respelt(self, file: Names, use: Use, subject: Subject) -> str:
        name = use.occurrence
        if name is None or file.path != subject.home.path:
            return ""
        if name.kind == "term":
            return redex.named(file, name, subject.new)
        if name.flags & records.IMPORTED:
            return f"({use.key} {subject.new})"
        return classes.with_outer_name(file, use, subject.new) if name.kind == "member" else ""
