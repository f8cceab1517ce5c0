"""Linting a file of a project."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from itertools import islice

import attrs

from lispread import Diagnostic
from lispread.tooling import Vocabulary, apply_edits, difference
from lispread_server.analysis.compiler import Compiler, places_of
from lispread_server.analysis.compilers import compiler_of, may_be_judged
from lispread_server.analysis.project import Project
from lispread_server.analysis.view import Span, View
from lispread_server.features.lints import calls, forms, slips, unbound, unused
from lispread_server.features.lints.finding import Finding
from lispread_server.features.lints.matching import Steps
from lispread_server.features.lints.walk import Site, Walk

_MOST_MENDED = 5  # findings in a file
_MOST_TRIED = 24  # changes for each
_AT_RUN_TIME = ("argument-count", "not-a-function", "unbound-name")
_EXPECTS_FAILURE = re.compile(
    r"error|exn|fail|raise|throw|signal|except|condition|warn|catch|\btry"
)
_STEPS: dict[tuple[Vocabulary, str], Steps] = {}


def _damage(view: View) -> list[Span]:
    """The text that does not read, with all that its repairs touch, and the text in doubt."""
    found = [(each.start, each.end) for each in view.tree.doubts]
    for each in view.tree.diagnostics:
        if each.severity != "info" and (each.condition or view.tree.internals.is_broken):
            spans = [(edit.start, edit.end) for fix in each.fixes[:1] for edit in fix.edits]
            found.append((min([each.start, *dict(spans)]), max([each.end, *dict(spans).values()])))
    return found


def _is_meant_to_fail(compiler: Compiler, site: Site) -> bool:
    chain = site.chain()
    is_test = "test" in compiler.names.path.lower() or any(
        compiler.text.startswith("(module+ test", each.placed.start) for each in chain
    )
    standard = compiler.view.vocabulary.standard
    for depth, each in enumerate(chain[1:]):
        if each.head in compiler.guards and (is_test or depth == 0):
            return True
        if each.head not in standard and _EXPECTS_FAILURE.search(each.head):
            between = chain[1 : depth + 1]
            is_delayed = any(e.head in ("lambda", "λ", "thunk") for e in between)
            if is_delayed or is_test or each.is_macro:
                return True
    return False


def _may_be_bound_unseen(compiler: Compiler, found: Walk, finding: Finding) -> bool:
    """Whether the name that it is about stands in a pattern that was not understood."""
    site = finding.site
    if site is None or finding.diagnostic.code == "unbound-name":
        return False
    word = site.head or site.placed.source(compiler.text)
    return any(
        any(places_of(word, compiler.text, (each.placed.start, each.placed.end)))
        for each in found.unexplained
        if each.is_part and each.reach.start <= site.placed.start < each.reach.end
        if each.placed.node.children and each.reach is not found.root
    )


def _may_be_redefined(compiler: Compiler, found: Walk, finding: Finding) -> bool:
    """Whether a body around a call has a macro that may define names which it does not spell."""
    if finding.site is None or finding.diagnostic.code != "argument-count":
        return False
    return any(
        compiler.names.head(each.placed).startswith("define")
        for each in found.unexplained
        if each.opens is not None and not each.opens.is_module
        if each.reach.start <= finding.site.placed.start < each.reach.end
    )


def _mistakes(compiler: Compiler, found: Walk) -> list[Finding]:
    kinds = (forms.findings, calls.findings, unbound.findings)
    return [
        each
        for kind in kinds
        for each in kind(compiler, found)
        if not _may_be_bound_unseen(compiler, found, each)
        if not _may_be_redefined(compiler, found, each)
        if each.diagnostic.code not in _AT_RUN_TIME
        or each.diagnostic.severity == "error"
        or each.diagnostic.fixes  # a test does not get its failure from a near spelling
        or not (each.site and _is_meant_to_fail(compiler, each.site))
    ]


class Linter:
    """It may be kept for as long as no file changes."""

    def __init__(self, project: Project, is_partial: bool = False) -> None:
        """If the project `is_partial`, it may have files that its sources do not know."""
        self._is_partial = is_partial
        self._project = project
        self._shared: dict[Hashable, object] = {}

    def _walked(self, path: str, view: View, span: Span) -> tuple[Compiler, Walk] | None:
        names = self._project.names(path, [span], view)
        assert names is not None
        compiler = compiler_of(names, self._shared)
        compiler.is_partial = self._is_partial
        if not compiler.reads_file():
            return None
        key = view.vocabulary, compiler.variant
        if key not in _STEPS:
            _STEPS[key] = Steps(view.vocabulary.grammars, compiler.variant)
        found = Walk(compiler, _STEPS[key], _damage(view))
        found.run(compiler.body())
        return compiler, found

    def steps(self, path: str, view: View) -> Iterator[list[Diagnostic] | None]:
        """None wherever the work may pause, and then the lints in order."""
        walked = self._walked(path, view, (0, len(view.text))) if may_be_judged(view) else None
        if walked is None:
            yield []
            return
        yield None
        mistakes = sorted(_mistakes(*walked), key=lambda each: each.diagnostic.start)
        found = [each.diagnostic for each in mistakes]
        for index, each in enumerate(mistakes[:_MOST_MENDED]):
            for mended in self._mended(path, view, each, mistakes) if each.is_mendable else ():
                found[index] = mended or found[index]
                yield None
        # A mistake may be why a name is not used.
        spoilt = [_definition(view, each.site) for each in mistakes if each.site]
        for faded in (each.diagnostic for each in unused.findings(*walked)):
            if not any(start <= faded.start < end for start, end in spoilt):
                found.append(faded)
        yield sorted(found, key=lambda each: each.start)

    def lints(self, path: str, view: View) -> list[Diagnostic]:
        return next(each for each in self.steps(path, view) if each is not None)

    def _mended(
        self, path: str, view: View, finding: Finding, known: list[Finding]
    ) -> Iterator[Diagnostic | None]:
        """The finding with the first change after which its definition has no mistake."""
        assert finding.site is not None
        start, end = _definition(view, finding.site)
        for fix in islice(slips.candidates(view, finding), _MOST_TRIED):
            text = apply_edits(view.text, fix.edits)
            edit = difference(view.text, text)
            changed = View(view.tree.edit(edit.start, edit.end, edit.text))
            span = min(start, edit.start), max(end, edit.end) + len(text) - len(view.text)
            walked = self._walked(path, changed, span)
            left = [each.diagnostic for each in _mistakes(*walked)] if walked else []
            left = [each for each in left if span[0] <= each.start < span[1]]
            others = {
                each.diagnostic.message
                for each in known
                if not _is_near(each.site, finding.site) and each is not finding
            }
            if walked and all(each.message in others for each in left):
                said = finding.diagnostic
                hint = f"{fix.title[0].lower()}{fix.title[1:]}"
                message = f"{said.message.removesuffix('?')}. Perhaps {hint}"
                yield attrs.evolve(said, message=message, fixes=(fix, *said.fixes))
                return
            yield None


def _is_near(one: Site | None, other: Site) -> bool:
    return one is not None and (one.outer is other or other.outer is one)


def _definition(view: View, site: Site) -> Span:
    """The outermost form around it that is no module."""
    inner = [each for each in site.chain() if view.vocabulary.defines(each.head) != "module"]
    form = (inner or [site])[-1].placed
    return form.start, form.end
