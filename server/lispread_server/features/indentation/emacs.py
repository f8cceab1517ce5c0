"""What Emacs's Lisp modes have in common, and the indentation of its `scheme-mode`.

A rule for Scheme is the number of arguments that are set apart from the body, `define` or `let`.
"""

from lispread.tooling import kinds
from lispread_server.features.indentation.levels import Element, Level, Style
from lispread_server.features.indentation.libraries import SCHEME_RULES


class EmacsStyle(Style):
    __slots__ = ()

    def __init__(self, text: str, rules: dict[str, str]) -> None:
        super().__init__(text, rules)
        self.counts_cells = True

    def moves_comment(self, start: int) -> bool:
        # Emacs leaves `;;;` where it is. It sends `;` to a far column, which few authors want.
        return self.text.startswith(";;", start) and not self.text.startswith(";;;", start)


class Scheme(EmacsStyle):
    __slots__ = ()

    def rule_for_count(self, count: int) -> str:
        return str(count)

    def rule_like(self, name: str) -> str:
        usual = "define" if len(name) > 3 and name.startswith("def") else ""
        return self.rules.get(name, SCHEME_RULES.get(name, usual))

    def column(self, levels: list[Level], first: Element | None) -> int:
        level = levels[-1]
        elements = level.elements
        normal = self.call_column(level)
        if not elements:
            return normal
        if elements[0].node.kind == kinds.KEYWORD:
            return elements[0].column
        if not elements[0].key and elements[0].node.kind != kinds.NUMBER:
            return level.line_first
        rule = self.rule_like(level.head())
        body = level.column + 2
        if rule == "define":
            return body if elements[-1].line == level.line else normal
        if not rule:
            return normal
        named = rule == "let" and len(elements) > 1 and elements[1].node.kind == kinds.SYMBOL
        special = 1 + named if rule == "let" else int(rule)
        given = len(elements) - 1
        if given < special:
            return level.column + 4 if given < 2 else normal
        return body if given == special and (not special or body <= normal) else normal
