"""Changing the whitespace at the ends of lines, and nothing else."""

from __future__ import annotations

from typing import Final, NamedTuple

from lispread import Edit, Tree
from lispread.tooling import (
    Green,
    Placed,
    columns,
    flagged,
    green,
    kinds,
    line_end,
    line_start,
    paragraph_start,
    path_to,
)
from lispread_server.features import safety
from lispread_server.features.indentation.drracket import DrRacket
from lispread_server.features.indentation.emacs import Scheme
from lispread_server.features.indentation.levels import Element, Level, Style
from lispread_server.features.indentation.lisp import CommonLisp
from lispread_server.features.view import View, children_of

_WIDEST: Final = 1000  # past this a line stays as it is, or deep nesting would square the size


class Obstacle(NamedTuple):
    """Why some or all of a text is left alone."""

    start: int
    reason: str
    code: str
    is_error: bool = False


def _style(view: View, project_rules: dict[str, int | str]) -> Style:
    name: str = view.vocabulary.indent_style
    rules: dict[str, str] = dict(view.vocabulary.indent_rules)
    style: Style
    if name == "drracket":
        style = DrRacket(view.text, rules)
    else:
        style = CommonLisp(view.text, rules) if name == "lisp" else Scheme(view.text, rules)
    key = view.vocabulary.key
    added = {
        key(head): style.rule_for_count(rule)
        if isinstance(rule, int)
        else style.rule_like(key(rule))
        for head, rule in {**view.vocabulary.aliases, **project_rules}.items()
    }
    rules.update(added)
    return style


def _pinned_lines(view: View) -> set[int]:
    """Text that starts after a `{` is measured against its later lines, so its line stays."""
    text = view.text
    pinned: set[int] = set()
    if "@" in text or "#2d" in text:
        for placed in flagged(view.root, 0, green.MULTILINE):
            if placed.node.kind == kinds.AT_BODY or placed.node.kind == kinds.OPAQUE:
                first = placed.start + (placed.node.children or [placed.node])[0].width
                if not placed.node.children or text[first : line_end(text, first)].strip():
                    pinned.add(line_start(text, placed.start))
    return pinned


class _Frame:
    __slots__ = ("children", "index", "level", "node", "verbatim")

    def __init__(self, placed: Placed, level: Level | None, verbatim: bool) -> None:
        self.node = placed.node
        self.children = children_of(placed)
        self.index = 0
        self.level = level
        self.verbatim = verbatim  # comments here may be data


class _Indenter:
    def __init__(self, view: View, style: Style, low: int, high: int, cursor: int) -> None:
        self.view = view
        self.text = view.text
        self.style = style
        self.low = low
        self.high = high
        self.cursor = cursor  # the start of a line that is indented even if it is blank
        self.pinned = _pinned_lines(view)
        self.edits: list[Edit] = []
        self.levels: list[Level] = []
        self.line = 0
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
            if node.children and node.flags & green.MULTILINE and placed.end >= self.low:
                stack.append(self._enter(placed, frame.verbatim))
            else:
                self._pass(placed, frame.verbatim)
        return self.edits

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
            level = Level(node.kind, placed.start, self.line, bracket - self.base, mark)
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
            self._replace(end, placed.end, "")
        elif text.find("\t", placed.start, placed.end) >= 0:
            column = placed.start - self.base
            self.base = placed.end - len((" " * (column % 8) + placed.source(text)).expandtabs(8))
            self.base -= column - column % 8

    def _replace(self, start: int, end: int, new: str) -> bool:
        if end < self.low or start > self.high:
            return False
        if self.text[start:end] != new:
            self.edits.append(Edit(start, end, new))
        return True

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
                self._replace(at + len(text[at:end].rstrip(" \t")), end, "")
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
            if kind == kinds.LINE_COMMENT and not self.style.moves_comment(end):
                return
            first = self._element(following) if following.node.role == green.DATUM else None
        column = self._column(frame, first)
        if column <= _WIDEST and self._replace(start, end, " " * column):
            self.base = end - column

    def _column(self, frame: _Frame, first: Element | None) -> int:
        if not self.levels:
            return 0
        level = self.levels[-1]
        if frame.level is not None:
            return self.style.column(self.levels, first)
        # After a prefix, its datum stands where the prefix would on this line.
        prefix = level.elements.pop()
        column = self.style.column(self.levels, first)
        level.elements.append(prefix)
        return (
            prefix.column
            if prefix.column == level.line_first and level.line != prefix.line
            else column
        )


def reindent(view: View, rules: dict[str, int | str], low: int = 0, high: int = -1) -> list[Edit]:
    """The edits for the lines that touch `low..high`, in order. The default is every line."""
    high = len(view.text) if high < 0 else high
    return safety.certain_edits(view, _Indenter(view, _style(view, rules), low, high, -1).run())


def plan_indentation(
    view: View, rules: dict[str, int | str], low: int = 0, high: int = -1
) -> tuple[list[Edit], Obstacle | None]:
    """As `reindent`, for a text that may be unsafe to indent."""
    error = safety.first_error(view.tree)
    if error is not None:
        return [], Obstacle(error.start, error.message, error.code, True)
    edits = reindent(view, rules, low, high)
    if not safety.keeps_tokens(view, edits):
        reason = "indenting would change how it reads, which is a fault in lispread"
        return [], Obstacle(edits[0].start, reason, "unsafe-edit")
    doubt = safety.doubt_over(view, low, len(view.text) if high < 0 else high)
    return edits, None if doubt is None else Obstacle(doubt.start, doubt.reason, doubt.code)


def _is_half_typed(tree: Tree, offset: int) -> bool:
    """Whether the form being typed is still open, though its repair may close it earlier."""
    form_start = paragraph_start(tree.text, offset)
    still_open = ("unclosed-list", "extra-opener")
    return any([f.code in still_open and form_start <= f.start <= offset for f in tree.diagnostics])


def _in_token(root: Green, offset: int) -> bool:
    token = path_to(root, max(offset - 1, 0))[-1]
    return token.node.kind != kinds.WHITESPACE


def indent_new_line(view: View, rules: dict[str, int | str], offset: int) -> list[Edit]:
    """The edit for the line that Enter has just made, which holds `offset`."""
    start = line_start(view.text, offset)
    if _is_half_typed(view.tree, start) and not _in_token(view.tree.internals.strict.root, start):
        view = View(view.tree, False)
    edits = _Indenter(view, _style(view, rules), start, start, start).run()
    return safety.certain_edits(view, [edit for edit in edits if edit.start == start])
