"""What is shown of a tree's diagnostics, the same in the editor and on the command line."""

import re
from typing import cast

import attrs

from lispread import Diagnostic, Tree
from lispread.syntax import kinds
from lispread.syntax.diagnostics import Severity
from lispread.syntax.lines import LineIndex
from lispread.syntax.rules import RULES
from lispread.syntax.walking import path_to
from lispread_server.project.config import Config

MOST_FINDINGS = 100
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
        and path_to(tree._green, mark.start())[-1].node.kind == kinds.LINE_COMMENT
        for code in mark.group(1).replace(",", " ").split()
    }
    return [each for each in found if (lines.line_of(each.start), each.code) not in ignored]


def findings(tree: Tree, config: Config, notice: Diagnostic | None = None) -> list[Diagnostic]:
    """`notice` is one about the file's encoding."""
    found = tree.diagnostics
    if notice is not None:
        found = sorted([notice, *found], key=lambda each: each.start)
    if not found:
        return found
    if config.severity:
        found = [
            attrs.evolve(each, severity=cast(Severity, level))
            for each in found
            if (level := config.severity.get(each.code, each.severity)) != "off"
        ]
    found = _not_ignored(tree, found)
    rest = found[MOST_FINDINGS:]
    if not rest:
        return found
    worst = max((each.severity for each in rest), key=_RANKS.index)
    message = RULES["too-many-findings"].message.format(f"{len(rest):,}")
    count = Diagnostic("too-many-findings", message, rest[0].start, rest[0].end, worst)
    return [*found[:MOST_FINDINGS], count]
