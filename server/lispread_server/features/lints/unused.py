"""Local names and imports that nothing uses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from lispread import Diagnostic
from lispread.tooling import RULES
from lispread_server.analysis.compiler import Compiler
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.features.lints.finding import Finding, diagnostic, quoted
from lispread_server.features.lints.walk import Site, Walk
from lispread_server.project.findings import MOST_FINDINGS

_LOCALS = ("local-variable", "local-parameter", "local-function", "defined-name")
_WORD = re.compile(r"""[^\s()\[\]{}"',`;@]+""")


def _is_candidate(compiler: Compiler, name: Occurrence, role: str, site: Site) -> bool:
    if name.scope.is_module or name.key.startswith("_") or site.head in compiler.ignorers:
        return False
    if role != "defined-name":
        # A macro's transformer takes its parameter whether it needs it or not.
        defines = (
            compiler.view.vocabulary.defines(each.head) for each in (site, site.outer or site)
        )
        return role != "local-parameter" or "macro" not in defines
    # A class, a unit or a structure's methods know their definitions by spelling.
    described = compiler.view.vocabulary.forms
    around = described.get(site.outer.head) if site.outer else None
    is_plain = described[site.head].defines in ("value", "values")
    return is_plain and around is not None and "body ...+" in around.grammar


def _may_be_used(compiler: Compiler, found: Walk, name: Occurrence) -> bool:
    """By a macro, or where the walk did not go."""
    assert name.binding is not None
    form = name.binding.scope.form
    start, end = form.start, form.end
    if any(each.head and start <= each.placed.start < end for each in found.unexplained):
        return True
    if compiler.view.text.find("(include", start, end) >= 0:
        return True
    text, size = compiler.text, len(name.key)
    at = text.find(name.key, start, end)
    while at >= 0:
        is_inside = any(
            e.isalnum() or e == "-" for e in text[at - 1] + text[at + size : at + size + 1]
        )
        if not is_inside and at + size not in found.used:
            return True
        at = text.find(name.key, at + size, end)
    return False


def _names(compiler: Compiler, found: Walk) -> Iterator[Finding]:
    occurrences = compiler.names.analysis.occurrences
    used = {each.binding for each in occurrences if not each.flags & records.BINDS}
    for name, role, site in found.binders:
        binding = name.binding
        if binding is None or binding in used or role not in _LOCALS or binding.start != name.start:
            continue
        if not _is_candidate(compiler, name, role, site) or _may_be_used(compiler, found, name):
            continue
        if not binding.scope.is_module and not compiler.may_be_special(name):
            message = f"{quoted(compiler.view.text, name)} is never used"
            yield Finding(diagnostic("unused-name", message, name))


def _imports(compiler: Compiler) -> Iterator[Finding]:
    text, words = compiler.text, set[str]()
    for (start, end), names, is_needed_anyway in compiler.imports():
        if not words:
            words.update(_WORD.findall(text))
            words.update([part for word in words if ":" in word for part in _classes(word)])
        listed = text[start:end]
        is_used = not words.isdisjoint(names)
        if names == [listed]:
            is_used = text.count(listed) > 1
        if not is_used and not is_needed_anyway():
            what = f"`{listed}` is" if names == [listed] else f"nothing from `{listed}` is"
            message = f"{what} {'never ' * (names == [listed])}used"
            severity = RULES["unused-import"].severity
            yield Finding(
                Diagnostic("unused-import", " ".join(message.split()), start, end, severity)
            )


def _classes(word: str) -> list[str]:
    """`x:id` uses `id`, which may have a prefix of its own."""
    return [word[at + 1 :] for at, mark in enumerate(word) if mark == ":"]


def findings(compiler: Compiler, found: Walk) -> Iterator[Finding]:
    yield from islice(_names(compiler, found), MOST_FINDINGS)
    yield from _imports(compiler)
