"""The tree builder: one loop over the characters, for every dialect, fresh or incremental.

It reads strictly, and carries on in the plainest way: a wrong closer closes, a stray one is
skipped, and the end of the text closes whatever is open. `recovery` improves on that afterwards.
"""

from typing import Final

from lispread.parser.groups import WIDE, regroup
from lispread.parser.reuse import OldNodes
from lispread.syntax import codes, green, kinds, tokens
from lispread.syntax.faults import Fault
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.tokens import LINE_BREAKS, SHARED_WIDTH, SPACES, SYMBOLS

MAX_DEPTH: Final = 10_000


class TooDeepError(Exception):
    pass


def begin(form: Form, start: int, children: list[Green]) -> Green:
    """An unfinished node. Its `width` holds its start until it is finished."""
    node = Green(form.kind, form.role, start, 0, children, form)
    for child in children:
        node.flags |= child.flags & green.INHERITED if child.kind > kinds.GROUP else child.flags
        node.height = max(node.height, child.height)
    return node


def _finish(node: Green, form: Form, text: str, end: int) -> None:
    start = node.width
    node.width = end - start
    node.height += 1
    if len(node.children) > WIDE and not form.prefix:
        regroup(node)
    if form.checked or node.flags & green.DOTTED:
        node.attach(form.check(node, text, start), start)


def _cut_short(node: Green, form: Form, text: str, end: int) -> None:
    start = node.width
    node.children.append(tokens.MISSING)
    _finish(node, form, text, end)
    node.attach(form.unfinished(node, text, start, end == len(text)), start)


def _mismatch(node: Green, form: Form, text: str, start: int, end: int) -> None:
    fault = Fault("mismatched-closer", start, end, text[start:end], form.closer)
    fault.opener = node.children[0].width
    node.attach([fault.replace_with(form.closer)], node.width)


def _stray(text: str, start: int, end: int) -> Green:
    closer = text[start:end]
    fault = Fault("unexpected-closer", start, end, closer)
    return tokens.faulty(kinds.SKIPPED, text, fault.offer(f"Remove `{closer}`", start, end, ""))


def _dot_as_datum(text: str, at: int, mode: Mode) -> Green:
    if mode.tentative or mode.dot_is_symbol:
        return SYMBOLS[1]
    fault = Fault("illegal-dot", at, at + 1, "expected a datum, found a lone `.`")
    return tokens.faulty(kinds.ERROR, text, fault)


def build(
    text: str,
    at: int,
    stack: list[Green],
    mode: Mode,
    old: OldNodes | None = None,
    first_only: bool = False,
) -> Green:
    """Read on from `at`, inside the unfinished nodes of `stack`, and return the root.

    With `first_only`, return instead the first branch that is finished directly under the root.
    """
    size = len(text)
    reuse_from = size if old is None else old.start
    parent = stack.pop()
    form = parent.form
    assert form is not None
    children = parent.children
    classes = mode.classes
    while True:
        node: Green | None = None
        if at >= reuse_from:
            if at >= size:
                if not stack:
                    _finish(parent, form, text, at)
                    if parent.height > MAX_DEPTH + 1:
                        raise TooDeepError
                    return parent
                node = tokens.MISSING
            elif old is not None:
                node = old.take(at, mode, form)

        if node is None:
            code = ord(text[at])
            group = classes[code]
            if group == green.SPACE:
                end = at + 1
                multiline = code == codes.LINE_FEED or code == codes.RETURN
                while end < size:
                    code = ord(text[end])
                    if code != codes.SPACE:
                        if code > codes.SPACE or classes[code] != green.SPACE:
                            break
                        multiline = multiline or code == codes.LINE_FEED or code == codes.RETURN
                    end += 1
                if multiline:
                    parent.flags |= green.MULTILINE
                if end - at < SHARED_WIDTH:
                    children.append(LINE_BREAKS[end - at] if multiline else SPACES[end - at])
                else:
                    children.append(tokens.spanning(kinds.WHITESPACE, text, at, end))
                at = end
                continue
            if group == green.WORD_START:
                end = at + 1
                while end < size and (group := classes[ord(text[end])]) >= green.WORD_START:
                    end += 1
                if group != green.OTHER and end - at < SHARED_WIDTH:
                    node = SYMBOLS[end - at]
                    if not form.prefix:
                        children.append(node)
                        at = end
                        continue
            elif group == green.SINGLE:
                node = mode.singles[code]
                if node is None:
                    node = mode.scan(text, at)
                    mode.singles[code] = node
            if node is None:
                node = mode.scan(text, at)

        role = node.role
        if role == green.OPENER:
            if len(stack) >= MAX_DEPTH:
                raise TooDeepError
            stack.append(parent)
            form = node.form
            assert form is not None
            children = [node]
            parent = Green(form.kind, form.role, at, node.flags, children, form)
            at += node.width
            mode = form.inner
            classes = mode.classes
            continue

        finished = False
        if role == green.CLOSER and stack:
            finished = True
            if form.prefix:
                _cut_short(parent, form, text, at)
            else:
                children.append(node)
                if ord(text[at]) != ord(form.closer[0]):
                    _mismatch(parent, form, text, at, at + node.width)
                at += node.width
                _finish(parent, form, text, at)
        elif at >= size:
            finished = True
            _cut_short(parent, form, text, at)
        else:
            if role == green.CLOSER:
                node = _stray(text, at, at + node.width)
            elif role == green.DOT and form.prefix:
                node = _dot_as_datum(text, at, mode)
            at += node.width

        # Hand the node to its parent. That may finish the parent, and so on outwards.
        while True:
            if finished:
                node = parent
                mode = form.outer
                parent = stack.pop()
                form = parent.form
                assert form is not None
                children = parent.children
                if first_only and not stack:
                    return node
            children.append(node)
            parent.flags |= node.flags & green.INHERITED if node.kind > kinds.GROUP else node.flags
            if node.height > parent.height:
                parent.height = node.height
            if not form.prefix:
                break
            if node.role != green.DATUM and not (
                form.takes_comment and node.kind in kinds.COMMENTS
            ):
                break
            following = form.advance(parent, text, parent.width, at)
            if following is not None:
                mode = following
                break
            _finish(parent, form, text, at)
            finished = True
        classes = mode.classes
