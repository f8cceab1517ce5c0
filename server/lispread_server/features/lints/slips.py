"""The changes of one bracket, or of one pair, that might mend a finding."""

from __future__ import annotations

from collections.abc import Iterator

from lispread import Edit, Fix
from lispread.tooling import Placed, kinds, line_start, path_to
from lispread_server.analysis.view import View
from lispread_server.features.lints.finding import Finding, quoted

_FURTHEST = 3  # elements that a bracket is moved over
_LEVELS = 3  # lists around the finding


class _Slips:
    def __init__(self, view: View) -> None:
        self._view = view
        self._text = view.text

    def _column(self, placed: Placed) -> int:
        return placed.start - line_start(self._text, placed.start)

    def _starts_line(self, placed: Placed) -> bool:
        return not self._text[line_start(self._text, placed.start) : placed.start].strip()

    def _fix(self, title: str, first: Edit, second: Edit) -> Fix:
        """Within a line it is one edit, so that it is shown as one change."""
        between = self._text[first.end : second.start]
        if "\n" in between:
            return Fix(title, (first, second))
        return Fix(title, (Edit(first.start, second.end, first.text + between + second.text),))

    def _moved(self, form: Placed, to: Placed) -> Fix:
        closer = self._text[form.end - 1]
        edits = sorted(
            [Edit(form.end - 1, form.end, ""), Edit(to.end, to.end, closer)], key=lambda e: e.start
        )
        owner = quoted(self._text, form)
        title = f"Move the `{closer}` of {owner} to after {quoted(self._text, to)}"
        return self._fix(title, *edits)

    def moves(self, form: Placed, parent: Placed) -> Iterator[Fix]:
        """Only those that the indentation does not speak against."""
        inner, column = form.data(), self._column(form)
        later = [each for each in parent.data() if each.start >= form.end] if inner else []
        for count, each in enumerate(later, 1):
            if self._starts_line(each) and self._column(each) <= column:
                break
            if count <= _FURTHEST or each is later[-1]:
                yield self._moved(form, each)
        described = self._view.vocabulary.forms.get(self._view.head(parent.node, parent.start))
        has_body = parent.node.kind == kinds.ROOT or (described is not None and described.body)
        for index in range(len(inner) - 1, 0, -1):
            each = inner[index]
            if self._starts_line(each) and self._column(each) > column:
                break
            is_stranded = has_body and not each.node.children  # as a statement it would do nothing
            if self._starts_line(each) or (len(inner) - index <= _FURTHEST and not is_stranded):
                yield self._moved(form, inner[index - 1])

    def unwrapped(self, form: Placed) -> Iterator[Fix]:
        if form.node.kind == kinds.LIST and form.data():
            edits = Edit(form.start, form.start + 1, ""), Edit(form.end - 1, form.end, "")
            yield self._fix(f"Remove the brackets of {quoted(self._text, form)}", *edits)

    def wrapped(self, first: Placed, parent: Placed) -> Iterator[Fix]:
        """The longest run first."""
        run = [each for each in parent.data() if each.start >= first.start]
        for last in dict.fromkeys([*run[-1:], *run[_FURTHEST:0:-1]]):
            edits = Edit(first.start, first.start, "("), Edit(last.end, last.end, ")")
            words = " ".join(self._text[first.start : last.end].split())
            shown = words if len(words) < 40 else f"{words[:36]} ..."
            yield self._fix(f"Put brackets around `{shown}`", *edits)


def candidates(view: View, finding: Finding) -> Iterator[Fix]:
    """The likeliest first."""
    assert finding.site is not None
    slips, code = _Slips(view), finding.diagnostic.code
    at = finding.part or finding.site.placed
    around = [each for each in path_to(view.root, at.start) if each.start <= at.start]
    lists = [each for each in around if each.node.kind in (kinds.LIST, kinds.ROOT)]
    lists = [each for each in lists if each.end >= at.end]
    is_alone = at.node.kind == kinds.LIST and len(at.data()) == 1
    for each in lists[-2:] if code != "argument-count" else ():
        if each.node.kind == kinds.LIST and len(each.data()) == 1:
            yield from slips.unwrapped(each)
    if code == "malformed-form" and not at.node.children and len(lists) > 1:
        first = lists[-1].data()[0]
        is_inner = lists[-1].start > finding.site.placed.start and finding.part is not None
        yield from slips.wrapped(first if is_inner else at, lists[-1])
    for form, parent in list(zip(lists[1:], lists, strict=False))[: -_LEVELS - 1 : -1]:
        yield from slips.moves(form, parent)
    parent = lists[-2] if at.node.kind == kinds.LIST and len(lists) > 1 else lists[-1]
    # The bracket at fault may be that of a list which took too much, or ended too soon.
    near = [each for each in parent.data() if each.end <= at.start][-1:]
    for form in (each for each in near if each.node.kind == kinds.LIST):
        yield from slips.moves(form, parent)
    for form in at.data() if at.node.kind == kinds.LIST else ():
        if form.node.kind == kinds.LIST:
            yield from slips.moves(form, at)
    for related in finding.diagnostic.related if code == "unbound-name" else ():
        chain = [e for e in path_to(view.root, related.start) if e.node.kind == kinds.LIST]
        for form, outer in list(zip(chain[1:], chain, strict=False))[::-1]:
            if form.end <= at.start:
                yield from slips.moves(form, outer)
    if code == "argument-count":
        return
    if code == "unbound-name" and at.node.kind == kinds.SYMBOL and parent.node.kind == kinds.LIST:
        yield from slips.wrapped(at, parent)
    elif code != "unbound-name" and not is_alone:
        yield from slips.unwrapped(at)
