"""What is shown of a tree's diagnostics, the same in the editor and on the command line."""

import re
from collections import Counter
from typing import cast

import attrs

from lispread import Diagnostic, Tree
from lispread.tooling import DIALECTS, RULES, LineIndex, Severity, kinds, path_to
from lispread_server.project.config import Config
from lispread_server.project.signatures import is_mostly_prose

MOST_FINDINGS = 100
_FEW = 5
_IGNORE = re.compile(r";[ \t]*+lispread:[ \t]*+ignore\[([a-z0-9, \t-]*+)\]")
_RANKS = ["info", "warning", "error"]


def _not_ignored(tree: Tree, found: list[Diagnostic]) -> list[Diagnostic]:
    marks = list(_IGNORE.finditer(tree.text))
    if not marks:
        return found
    lines = LineIndex(tree.text)
    wanted = {lines.line_of(each.start) for each in found}
    ignored = {
        (lines.line_of(mark.start()), code)
        for mark in marks
        if lines.line_of(mark.start()) in wanted
        and path_to(tree.internals.repaired, mark.start())[-1].node.kind == kinds.LINE_COMMENT
        for code in mark.group(1).replace(",", " ").split()
    }
    return [each for each in found if (lines.line_of(each.start), each.code) not in ignored]


def _is_unpaired_data(tree: Tree, found: list[Diagnostic]) -> bool:
    return DIALECTS[tree.dialect].is_data and len(found) > 4 * _FEW


def as_configured(tree: Tree, found: list[Diagnostic], config: Config) -> list[Diagnostic]:
    if config.severity:
        found = [
            attrs.evolve(each, severity=cast(Severity, level))
            for each in found
            if (level := config.severity.get(each.code, each.severity)) != "off"
        ]
    return _not_ignored(tree, found) if found else found


def hints(tree: Tree, config: Config) -> list[Diagnostic]:
    is_off = config.severity.get("misplaced-bracket") == "off"
    return [] if is_off else as_configured(tree, tree.hints, config)


def findings(tree: Tree, config: Config, notice: Diagnostic | None = None) -> list[Diagnostic]:
    """`notice` is one about the file's encoding."""
    # An ignore comment may be on any line, so then each finding has to be made.
    is_marked = "lispread:" in tree.text
    found, unmade = (tree.diagnostics, Counter[str]()) if is_marked else tree.abridged_diagnostics()
    if notice is not None:
        found = sorted([notice, *found], key=lambda each: each.start)
    found = as_configured(tree, found, config)
    # In text that is not Lisp at all, the first error says as much as a hundred.
    is_noise = len({each.message for each in found}) > _FEW and is_mostly_prose(tree.text)
    shown = 1 if is_noise or _is_unpaired_data(tree, found) else MOST_FINDINGS
    rest = found[shown:]
    if not rest:
        return found
    levels = Counter[str](each.severity for each in rest)
    for code, number in unmade.items():
        levels[config.severity.get(code, RULES[code].severity)] += number
    del levels["off"]
    worst = cast(Severity, max(levels, key=_RANKS.index))
    message = RULES["too-many-findings"].message.format(f"{levels.total():,}")
    count = Diagnostic("too-many-findings", message, rest[0].start, rest[0].end, worst)
    return [*found[:shown], count]
