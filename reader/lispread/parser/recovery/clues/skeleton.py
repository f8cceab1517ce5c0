"""A short, flat stand-in for the tree: tokens inside the zones, and whole nodes around them."""

from __future__ import annotations

from typing import Final

from lispread.parser.recovery.clues import layout
from lispread.parser.recovery.clues.layout import is_blank, look_of, margin
from lispread.parser.recovery.clues.patterns import Shape, Shapes, is_definition
from lispread.parser.recovery.clues.usage import Usage
from lispread.syntax import green, kinds
from lispread.syntax.green import Green
from lispread.syntax.paragraphs import after_gap, starts_form
from lispread.syntax.walking import Placed, elements

WHOLE: Final = 0
OPEN: Final = 1
CLOSE: Final = 2
PREFIX: Final = 3
DOT: Final = 4

_LARGEST: Final = 3000
_KEPT_AT_START: Final = 5
_KEPT_ODD: Final = 8
_SPLICING: Final = frozenset(
    (kinds.UNQUOTE_SPLICING, kinds.UNSYNTAX_SPLICING, kinds.CONDITIONAL, kinds.READER_MACRO)
)


class Item:
    __slots__ = (
        "after_gap",
        "closer",
        "closer_ahead",
        "closer_found",
        "closer_place",
        "column",
        "count",
        "defines",
        "editable",
        "end",
        "end_line",
        "ends_line",
        "form",
        "form_surplus",
        "head",
        "in_tail",
        "indentation",
        "is_applied",
        "is_pattern",
        "keyword",
        "kind",
        "leads_line",
        "line",
        "look",
        "name",
        "needed_until",
        "opener_place",
        "prose",
        "role",
        "shape",
        "start",
        "starts_form",
        "surplus_after",
        "usage",
        "vague",
    )  # fmt: skip

    def __init__(self, role: int, kind: int, start: int, end: int, line: int) -> None:
        self.role = role
        self.kind = kind  # of the node that it is, or that it opens
        self.start = start
        self.end = end
        self.line = line  # the line's margin, which also tells lines apart
        self.end_line = line
        self.column = start - line
        self.look = layout.LITERAL
        self.closer = ""  # the one it is, or the one it wants
        self.count = 0  # the data in a whole list, or those that a prefix takes
        self.name = ""
        self.head = ""  # of a whole list
        self.shape: Shape | None = None
        self.usage: Usage | None = None
        self.defines = False  # whether it is the name of a defining form
        self.keyword = 0  # a bit for each keyword of the skeleton
        self.vague = False  # stands for any number of data
        self.is_pattern = False  # in a form that has commas before any backquote, as `match` may
        self.prose = False
        self.editable = False
        self.indentation = 0  # of its line
        self.leads_line = False  # a closer with only closers before it on its line
        self.after_gap = False
        self.starts_form = False
        # What `outlook` fills in.
        self.form = 0
        self.closer_place = 0  # the same for closers with no datum between them
        self.opener_place = 0
        self.ends_line = False  # only closers follow on its line
        self.in_tail = False  # only closers follow in its form
        self.form_surplus = 0  # how many more openers than closers its form has
        self.surplus_after = 0  # of which, after it
        self.closer_ahead = ""  # the one that a list opened before it would meet
        self.closer_found = ""  # the one that it meets
        self.needed_until = 0  # the last use of its name
        self.is_applied = False  # a later list of its form gives its name arguments

    def depth_change(self) -> int:
        return (self.role == OPEN) - (self.role == CLOSE)

    def quoting(self) -> int:
        """1 for a backquote, and -1 for a comma."""
        if self.kind == kinds.QUASIQUOTE:
            return 1
        return -1 if self.kind == kinds.UNQUOTE or self.kind == kinds.UNQUOTE_SPLICING else 0


class Skeleton:
    __slots__ = (
        "_first_quoting", "_keywords", "_opened", "brackets", "end_of_data", "items", "prose",
        "shapes", "text", "usages", "work", "zones",
    )  # fmt: skip

    def __init__(self, text: str, zones: list[tuple[int, int]], shapes: Shapes) -> None:
        self.text = text
        self.zones = zones
        self.shapes = shapes
        self.items: list[Item] = []
        self.usages: dict[str, Usage] = {}
        self.brackets = ""  # the openers that an edit may put in
        self.end_of_data = 0  # only closers follow
        self.prose = False
        self.work = 0
        self._first_quoting = 0  # in this form
        self._opened: list[Placed] = []
        self._keywords: dict[str, int] = {}

    def build(self, root: Green, lines_only: bool = False) -> bool:
        """False, with no items, if it would be too large. `lines_only` opens no short node."""
        assert root.form is not None
        self.prose = root.form.inner.prose
        self.brackets = "([{" if self.prose else root.form.inner.brackets
        pending = self._kept(root, 0)[::-1]
        line = margin(self.text, 0)
        seen = 0
        while pending:
            placed = pending.pop()
            node = placed.node
            if self.text.find("\n", seen, placed.start) >= 0 or self._has_cr(seen, placed.start):
                line = margin(self.text, placed.start)
            is_short = lines_only and not node.flags & green.MULTILINE
            if node.children and not is_short and self._is_opened(placed):
                item = self._opening(placed, line)
                pending.extend(self._kept(node, placed.start)[:0:-1])
            else:
                item = self._whole(placed, line)
            item.editable = self._in_zone(item.start, item.end)
            self._add(item)
            seen = item.end
            line = item.end_line
            if len(self.items) > _LARGEST:
                self.items = self.items if lines_only else []
                return False
        return True

    def _is_opened(self, placed: Placed) -> bool:
        """What is broken is opened too, since a whole item must have no bracket to spare."""
        return (
            self._in_zone(placed.start, placed.end)
            or placed.node.children[-1].kind == kinds.MISSING
        )

    def _add(self, item: Item) -> None:
        before = self.items[-1] if self.items else None
        if before is not None and before.line == item.line:
            item.indentation = before.indentation
            item.leads_line = before.leads_line and item.role == CLOSE
        else:
            item.indentation = layout.indentation(self.text, item.start)
            if item.column == item.indentation:
                item.leads_line = item.role == CLOSE
                item.after_gap = after_gap(self.text, item.start)
                item.starts_form = not item.column and starts_form(self.text, item.start)
        if item.role != CLOSE:
            self.end_of_data = item.end
        if item.starts_form or not self._first_quoting:
            self._first_quoting = item.quoting()
        item.is_pattern = self._first_quoting < 0
        self.items.append(item)

    def lists_touching(self, spans: list[tuple[int, int]]) -> set[int]:
        """The starts of the opened lists that a repair in `spans` may change."""
        return {
            placed.start
            for placed in self._opened
            if any([placed.start <= end and placed.end > start for start, end in spans])
        }

    def _has_cr(self, start: int, end: int) -> bool:
        return self.text.find("\r", start, end) >= 0

    def _in_zone(self, start: int, end: int) -> bool:
        for begin, stop in self.zones:
            if start <= stop:
                return end > begin
        return False

    def _kept(self, node: Green, at: int) -> list[Placed]:
        """The children that say something: the first, the last, and those in or near a zone."""
        solid: list[Placed] = []
        odd: list[int] = []
        column = -1
        fresh_line = False
        for child in node.items():
            if is_blank(child):
                fresh_line = fresh_line or bool(child.flags & green.MULTILINE)
            else:
                if child.flags & green.BROKEN:
                    odd.append(len(solid))
                elif fresh_line and at - margin(self.text, at) != column:
                    column = at - margin(self.text, at)
                    odd.append(len(solid))
                fresh_line = False
                solid.append(Placed(child, at))
            at += child.width
        self.work += len(solid)
        if len(solid) <= 2 * _KEPT_AT_START:
            return solid
        inside = [i for i in range(len(solid)) if self._in_zone(solid[i].start, solid[i].end)]
        first = inside[0] if inside else 0
        kept = set([index for index in odd if index > first][:_KEPT_ODD])
        kept.update([index for index in odd if solid[index].node.flags & green.BROKEN][:_LARGEST])
        kept.update(range(len(solid) - 2, len(solid)))
        if node.kind != kinds.ROOT:
            kept.update(range(_KEPT_AT_START))
        for index in inside:
            kept.update(range(max(index - 2, 0), min(index + 4, len(solid))))
        return [solid[index] for index in sorted(kept)]

    def _opening(self, placed: Placed, line: int) -> Item:
        node = placed.node
        form = node.form
        assert form is not None
        end = placed.start + node.children[0].width
        item = Item(PREFIX if form.prefix else OPEN, node.kind, placed.start, end, line)
        item.look = look_of(node, self.text, placed.start)
        item.closer = form.closer
        item.vague = node.kind in _SPLICING
        if form.prefix:
            unfinished = node.children[-1].kind == kinds.MISSING
            item.count = len(elements(node, placed.start)) + unfinished
        else:
            item.prose = form.inner.prose
        self._opened.append(placed)
        return item

    def _whole(self, placed: Placed, line: int) -> Item:
        node = placed.node
        item = Item(WHOLE, node.kind, placed.start, placed.end, line)
        if node.flags & green.MULTILINE:
            item.end_line = margin(self.text, placed.end)
        item.look = look_of(node, self.text, placed.start)
        item.vague = node.kind in _SPLICING
        if node.role == green.CLOSER or (node.kind == kinds.SKIPPED and node.flags & green.BROKEN):
            item.role = CLOSE
            item.closer = placed.source(self.text)
        elif node.role == green.DOT:
            item.role = DOT
        elif node.kind == kinds.SYMBOL:
            item.name = self._name(placed)
            item.vague = item.name.startswith("..") or item.name == "___"
            item.shape = self.shapes.of(item.name)
            item.defines = is_definition(item.name)
            if item.name not in self.usages:
                self.usages[item.name] = Usage()
            item.usage = self.usages[item.name]
        elif node.kind == kinds.KEYWORD:
            item.keyword = self._keywords.setdefault(
                self._name(placed), 1 << len(self._keywords) % 60
            )
        elif node.kind == kinds.LIST:
            self._summarise(item, placed)
        return item

    def _summarise(self, item: Item, placed: Placed) -> None:
        at = placed.start
        for child in placed.node.items():
            if child.role == green.DATUM:
                if not item.count and child.kind == kinds.SYMBOL:
                    item.head = self._name(Placed(child, at))
                item.count += 1
            at += child.width
        item.shape = self.shapes.of(item.head)

    def _name(self, placed: Placed) -> str:
        name = placed.source(self.text)
        return name.lower() if self.shapes.folds_case else name
