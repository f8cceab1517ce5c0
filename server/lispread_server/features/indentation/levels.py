"""What a style knows of the lists around a line, in the columns they have after indenting."""

from __future__ import annotations

from lispread.tooling import Green, kinds


class Element:
    __slots__ = ("column", "key", "line", "node", "start")

    def __init__(self, node: Green, start: int, line: int, column: int, key: str) -> None:
        self.node = node
        self.start = start
        self.line = line
        self.column = column
        self.key = key  # a symbol's or a keyword's name


class Level:
    """An open list."""

    __slots__ = ("bracket", "column", "elements", "kind", "line", "line_first", "mark")

    def __init__(self, kind: int, bracket: int, line: int, column: int, mark: str) -> None:
        self.kind = kind
        self.bracket = bracket  # its offset
        self.line = line
        self.column = column  # of the bracket itself
        self.mark = mark  # the two characters before the bracket
        self.elements: list[Element] = []
        self.line_first = -1  # the column of the first element on the last element's line

    def add(self, element: Element) -> None:
        if not self.elements or self.elements[-1].line != element.line:
            self.line_first = element.column
        self.elements.append(element)

    def head(self) -> str:
        return self.elements[0].key if self.elements else ""


class Style:
    __slots__ = ("counts_cells", "rules", "text")

    def __init__(self, text: str, rules: dict[str, str]) -> None:
        self.text = text
        self.rules = rules
        self.counts_cells = False  # whether a wide character takes two columns

    def rule_for_count(self, count: int) -> str:
        """The rule for a project's form with `count` arguments before its body."""
        raise NotImplementedError

    def call_column(self, level: Level) -> int:
        """Under the first argument, or under what begins the last line."""
        elements = level.elements
        if not elements:
            return level.column + 1
        if elements[-1].line != elements[0].line:
            return level.line_first
        if len(elements) == 1 or elements[0].node.kind == kinds.LIST:
            return elements[0].column
        return elements[1].column

    def rule_like(self, name: str) -> str:
        return self.rules.get(name, "")

    def moves_comment(self, start: int) -> bool:
        """Whether a line that holds only the comment at `start` is indented as code."""
        return True

    def column(self, levels: list[Level], first: Element | None) -> int:
        """For a line inside `levels` that starts with `first`, or with no datum."""
        raise NotImplementedError
