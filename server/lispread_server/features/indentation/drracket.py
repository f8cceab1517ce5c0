"""DrRacket's indentation, with its default preferences.

A rule is one of its four styles: `begin`, `define`, `lambda` or `for/fold`.
"""

import re
from typing import Final

from lispread.tooling import kinds
from lispread_server.features.indentation.levels import Element, Level, Style

_BY_NAME: Final = re.compile(r"(begin)|(def)|for\*?(?:/|$)|with-")


def _is_rule_line(element: Element | None) -> bool:
    """Three or more hyphens, as in an inference rule."""
    return element is not None and len(element.key) >= 3 and not element.key.strip("-")


class DrRacket(Style):
    __slots__ = ()

    def rule_for_count(self, count: int) -> str:
        return "lambda" if count else "begin"

    def rule_like(self, name: str) -> str:
        if name in self.rules:
            return self.rules[name]
        match = _BY_NAME.match(name)
        if match is None:
            return ""
        return "begin" if match.group(1) else "define" if match.group(2) else "lambda"

    def column(self, levels: list[Level], first: Element | None) -> int:
        level = levels[-1]
        elements = level.elements
        if not elements:
            return level.column + 1
        head = elements[0]
        rule = self.rule_like(head.key) if head.node.kind == kinds.SYMBOL else ""
        if len(elements) == 1:
            return head.column + (
                3 if rule == "lambda" else 1 if rule in ("begin", "define") else 0
            )
        if rule == "for/fold" and len(elements) == 2:
            return elements[1].column
        if rule and rule != "begin":
            return head.column + 1
        if elements[-1].line != head.line:
            return level.line_first
        if head.node.kind == kinds.KEYWORD or _is_rule_line(head) or _is_rule_line(first):
            return head.column
        if elements[1].key == "..." and len(elements) == 2:
            return head.column
        at = head.start + head.node.width
        while self.text[at] in " \t":
            at += 1
        return head.column + at - head.start
