"""The walk that gives each line its column."""

from __future__ import annotations

import unicodedata
from typing import Final

from lispread import Edit
from lispread.tooling import Placed, columns, green, kinds, line_end, line_start
from lispread_server.analysis.view import View, children_of
from lispread_server.features.indentation.drracket import DrRacket
from lispread_server.features.indentation.emacs import Scheme
from lispread_server.features.indentation.levels import Element, Level, Style
from lispread_server.features.indentation.lisp import CommonLisp
from lispread_server.features.indentation.switches import pinned_lines, switched_off
from lispread_server.layout import ALIGN, KEEP, Columns, Habits, Layout, LispRule

_WIDEST: Final = 1000  # past this a line stays as it is, or deep nesting would square the size


def _cells(text: str) -> int:
    wide = len([1 for each in text if unicodedata.east_asian_width(each) in "WF"])
    return len(text) + wide - len([1 for each in text if unicodedata.combining(each)])


def _writes_tabs(text: str, habits: Habits) -> bool:
    if habits.tabs == "keep":  # as most of the file's lines that are deep enough do
        return text.count("\n\t") > text.count("\n" + " " * habits.tab_width)
    return habits.tabs == "always"


def _style(view: View, layout: Layout, tables: dict[str, Columns]) -> Style:
    """Rules that are `Columns` go into `tables`."""
    vocabulary = view.vocabulary
    name = vocabulary.indent_style
    rules = dict(vocabulary.indent_rules)
    style: Style
    if name == "drracket":
        style = DrRacket(view.text, rules)
    else:
        style = CommonLisp(view.text, rules) if name == "lisp" else Scheme(view.text, rules)
    for written, rule in {**vocabulary.aliases, **layout.rules}.items():
        head = vocabulary.key(written)
        if isinstance(rule, Columns):
            tables[head] = rule
        elif isinstance(rule, LispRule):
            rules[head] = rule.text if name == "lisp" else rules.get(head, "")
        else:
            rules[head] = (
                style.rule_for_count(rule)
                if isinstance(rule, int)
                else style.rule_like(vocabulary.key(rule))
            )
    return style


def _is_header(levels: list[Level]) -> bool:
    """Whether the innermost list holds a definition's parameters."""
    outer = levels[-2] if len(levels) > 1 else None
    if outer is None or not outer.head().startswith(("def", "lambda", "λ")):
        return False
    return not any([each.node.children for each in outer.elements[:-1]]) and len(outer.elements) < 4


class _Frame:
    __slots__ = ("children", "index", "level", "node", "verbatim")

    def __init__(self, placed: Placed, level: Level | None, verbatim: bool) -> None:
        self.node = placed.node
        self.children = children_of(placed)
        self.index = 0
        self.level = level
        self.verbatim = verbatim  # comments here may be data


class Indenter:
    def __init__(self, view: View, layout: Layout, low: int, high: int, cursor: int) -> None:
        self.view = view
        self.text = view.text
        self.layout = layout
        self.habits = layout.habits
        self.writes_tabs = _writes_tabs(view.text, layout.habits)
        self.tables: dict[str, Columns] = {}
        self.style = _style(view, layout, self.tables)
        self.macros: dict[str, str] = {}  # the rules that were asked for, by the head as written
        self.own_heads: set[str] = set()
        self.low = low
        self.high = high
        self.cursor = cursor  # the start of a line that is indented even if it is blank
        self.pinned = pinned_lines(view)
        self.off = switched_off(view)
        self.edits: list[Edit] = []
        self.levels: list[Level] = []
        self.line = 0
        self.is_ascii = self.text.isascii()
        self.after_here_string = -1  # it holds its last line feed, so no whitespace starts the line
        self.base = 1 if self.text.startswith("\ufeff") else 0  # offset minus new column

    def run(self) -> list[Edit]:
        stack = [_Frame(Placed(self.view.root, 0), None, False)]
        while stack:
            frame = stack[-1]
            if frame.index == len(frame.children):
                stack.pop()
                if frame.level is not None:
                    self.levels.pop()
                continue
            placed = frame.children[frame.index]
            frame.index += 1
            if placed.start > self.high:
                break
            node = placed.node
            form = frame.node.form
            assert form is not None
            if node.kind == kinds.WHITESPACE and not form.inner.prose:
                self._space(frame, placed)
                continue
            if placed.start == self.after_here_string and not form.inner.prose:
                self._indent(frame, placed.start, placed.start, placed)
                self.after_here_string = -1  # the first child of a list starts there too
            if frame.level is not None and (node.role in (green.DATUM, green.DOT) or node.children):
                frame.level.add(self._element(placed))
                if node.kind == kinds.SYMBOL and len(frame.level.elements) == 1:
                    self._take_macro_rule(frame.level.elements[0].key, placed)
            if node.children and node.flags & green.MULTILINE and placed.end >= self.low:
                stack.append(self._enter(placed, frame.verbatim))
            else:
                self._pass(placed, frame.verbatim)
        return self.edits

    def _take_macro_rule(self, key: str, head: Placed) -> None:
        ask, rules = self.layout.macro_rule, self.style.rules
        if ask is None or (key in rules and key not in self.own_heads):
            return
        written = head.source(self.text)
        if written not in self.macros:
            rule = ask(key, head.end)
            self.macros[written] = rule.text if isinstance(rule, LispRule) else ""
        if self.macros[written]:
            rules[key] = self.macros[written]
            self.own_heads.add(key)
        elif key in rules:
            del rules[key]

    def _element(self, placed: Placed) -> Element:
        node = placed.node
        named = node.kind == kinds.SYMBOL or node.kind == kinds.KEYWORD
        key = self.view.key(placed.start, placed.end) if named else ""
        return Element(node, placed.start, self.line, placed.start - self.base, key)

    def _enter(self, placed: Placed, verbatim: bool) -> _Frame:
        node = placed.node
        level: Level | None = None
        if node.form is not None and node.form.closer:
            bracket = placed.start + max(node.children[0].width - 1, 0)
            mark = self.text[max(bracket - 2, 0) : bracket]
            level = Level(node.kind, bracket, self.line, bracket - self.base, mark)
            self.levels.append(level)
        return _Frame(
            placed, level, verbatim or node.kind == kinds.READER or node.kind == kinds.AT_FORM
        )

    def _pass(self, placed: Placed, verbatim: bool) -> None:
        text = self.text
        if placed.node.flags & green.MULTILINE:
            self.line += 1
            if placed.node.kind == kinds.HERE_STRING:
                self.after_here_string = placed.end
            self.base = placed.end - columns(text, line_start(text, placed.end), placed.end)
        elif placed.node.kind == kinds.LINE_COMMENT and not verbatim and text[placed.start] == ";":
            end = placed.start + len(placed.source(text).rstrip(" \t"))
            self._trim(end, placed.end)
        elif text.find("\t", placed.start, placed.end) >= 0:
            column = placed.start - self.base
            self.base = placed.end - len((" " * (column % 8) + placed.source(text)).expandtabs(8))
            self.base -= column - column % 8
        if self.style.counts_cells and not self.is_ascii:
            last = text[max(placed.start, line_start(text, placed.end)) : placed.end]
            self.base -= 0 if last.isascii() else _cells(last) - len(last)

    def _replace(self, start: int, end: int, new: str) -> bool:
        if end < self.low or start > self.high:
            return False
        for first, last in self.off:
            if first <= start <= last:
                return False
        if self.text[start:end] != new:
            self.edits.append(Edit(start, end, new))
        return True

    def _trim(self, start: int, end: int) -> None:
        if self.layout.trims:
            self._replace(start, end, "")

    def _space(self, frame: _Frame, placed: Placed) -> None:
        text = self.text
        at = placed.start
        starts_line = at == line_start(text, at) if at < 2 or text[at - 1] in "\r\n" else False
        if not (placed.node.flags & green.MULTILINE or starts_line or placed.end == len(text)):
            self._pass(placed, True)
            return
        while True:
            end = (
                min(line_end(text, at), placed.end)
                if placed.node.flags & green.MULTILINE
                else placed.end
            )
            if end == placed.end and (end < len(text) or at == self.cursor):
                break
            if at == self.cursor:
                self._indent(frame, at, end, None)
            else:
                self._trim(at + len(text[at:end].rstrip(" \t")), end)
            if end == placed.end:
                return
            at = end + 1 + text.startswith("\r\n", end)
            self.line += 1
        self.base = placed.end - columns(text, at, max(placed.end, at))
        following = frame.children[frame.index] if frame.index < len(frame.children) else None
        if at <= placed.end:
            self._indent(frame, at, placed.end, following)

    def _indent(self, frame: _Frame, start: int, end: int, following: Placed | None) -> None:
        text = self.text
        if end < self.low or start in self.pinned or text[start:end].strip(" \t"):
            return
        if self.levels and self.levels[-1].kind >= kinds.AT_ARGUMENTS:
            return  # a document sets these as it likes
        first: Element | None = None
        if following is not None:
            kind = following.node.kind
            if kind == kinds.WHITESPACE or (
                kind == kinds.BLOCK_COMMENT and following.node.flags & green.MULTILINE
            ):
                return
            stays = self.habits.loose_comments and start != self.cursor
            if kind == kinds.LINE_COMMENT and (stays or not self.style.moves_comment(end)):
                return
            first = self._element(following) if following.node.role == green.DATUM else None
        self.place_line(start, end, frame.level is None, first)

    def place_line(self, start: int, end: int, after_prefix: bool, first: Element | None) -> None:
        """Its indentation is at `start..end`."""
        column, width = self._column(end, after_prefix, first), self.habits.tab_width
        tabs, spaces = divmod(column, width) if self.writes_tabs else (0, column)
        new, old = "\t" * tabs + " " * spaces, self.text[start:end]
        if self.habits.tabs == "keep" and len(old.expandtabs(width)) == column:
            new = old
        if column <= _WIDEST and self._replace(start, end, new):
            self.base = end - column

    def _column(self, at: int, after_prefix: bool, first: Element | None) -> int:
        if not self.levels:
            return 0
        level = self.levels[-1]
        if after_prefix:
            return level.elements[-1].column
        habits = self.habits
        is_flat = habits.flat_bodies and level.column == 0 and self.text[at - 1 : at] in "\r\n"
        if is_flat and at < len(self.text) and self.text[at] in "()[];#" and at != self.cursor:
            return 0
        if habits.lone_closers and self.text.startswith((")", "]"), at) and self.cursor < 0:
            return max(level.column + self._offset_now(at, level), 0)
        table = self.tables.get(level.head())
        if table is None:
            return self.usual_column(level, first)
        offset = table.offsets[min(len(level.elements), len(table.offsets)) - 1]
        if offset == KEEP:
            return level.column + max(self._offset_now(at, level), 1)
        return self.style.call_column(level) if offset == ALIGN else level.column + int(offset)

    def usual_column(self, level: Level, first: Element | None) -> int:
        """By the style, unless the line is a call's argument and the project has an offset."""
        column, elements = self.style.column(self.levels, first), level.elements
        hangs = len(elements) == 1 or (len(elements) > 1 and elements[1].line != elements[0].line)
        offset = (self.habits.hanging_offset if hangs else 0) or self.habits.offset
        is_call = offset and elements and elements[0].node.kind == kinds.SYMBOL
        if not is_call or level.mark.endswith(("'", "#")) or _is_header(self.levels):
            return column
        return level.column + offset if column == self.style.call_column(level) else column

    def _offset_now(self, at: int, level: Level) -> int:
        return self.column_now(at) - self.column_now(level.bracket)

    def column_now(self, at: int) -> int:
        """Before any edit."""
        before = self.text[max(line_start(self.text, at), at - _WIDEST) : at]
        before = before.expandtabs(self.habits.tab_width)
        return _cells(before) if self.style.counts_cells and not before.isascii() else len(before)
