"""From a tree without errors to values. A dialect supplies its atoms and its own forms."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

from lispread.options import Options
from lispread.syntax import green, kinds
from lispread.syntax.green import Form, Green, Mode
from lispread.syntax.marks import declared_length, label_name
from lispread.syntax.walking import Placed
from lispread.values import classes
from lispread.values.arithmetic import MAX_LENGTH, TooLargeError
from lispread.values.classes import DottedList, HashTable, Symbol, Vector

# A branch is built by a generator that yields each child it needs, and is sent that child's value.
Steps = Generator[Placed, Any, Any]

QUOTE_NAMES = {kind: kinds.NAMES[kind] for kind in range(kinds.QUOTE, kinds.UNSYNTAX_SPLICING + 1)}


class NoValueError(Exception):
    """Valid text whose value cannot be given."""

    def __init__(self, reason: str, place: Placed) -> None:
        super().__init__(reason)
        self.place = place


class _Pending:
    """Stands for a labelled datum inside itself."""

    value: Any = None
    used = False


class ValueReader:
    def __init__(self, text: str, options: Options) -> None:
        self.text = text
        self.options = options
        self._labels: dict[str, Any] = {}
        self._filled = 0

    def atom(self, token: Placed, mode: Mode) -> Any:
        raise NotImplementedError

    def branch(self, node: Placed) -> Steps:
        kind = node.node.kind
        if kind == kinds.LIST:
            return (yield from self.list_value(node))
        if kind == kinds.LABEL:
            name = label_name(self.text, node)
            pending = self._labels[name] = _Pending()
            pending.value = self._labels[name] = (yield from self.items(node))[0]
            return _resolve(pending) if pending.used else pending.value
        if kind in (kinds.VECTOR, kinds.NUMBER_VECTOR):
            return Vector(self.filled(node, (yield from self.items(node)), 0))
        items = yield from self.items(node)
        if kind in QUOTE_NAMES:
            return [Symbol(QUOTE_NAMES[kind]), items[0]]
        if kind == kinds.BOX:
            return classes.Box(items[0])
        if kind == kinds.MODE_SWITCH:
            return items[0]
        raise NoValueError(f"lispread gives no value for this {kinds.NAMES[kind]}", node)

    def opener(self, node: Placed) -> str:
        return self.text[node.start : node.start + node.node.children[0].width]

    def items(self, node: Placed) -> Steps:
        """The values in a branch, with None for each dot."""
        found: list[Any] = []
        at = node.start
        for child in node.node.items():
            if child.role == green.DATUM:
                found.append((yield Placed(child, at)))
            elif child.role == green.DOT:
                found.append(None)
            else:
                yield from self.trivia(Placed(child, at))
            at += child.width
        return found

    def trivia(self, node: Placed) -> Steps:
        if node.node.kind == kinds.DATUM_COMMENT and node.node.flags & green.LABELLED:
            yield from self.items(node)

    def list_value(self, node: Placed) -> Steps:
        items = yield from self.items(node)
        dots = [index for index, item in enumerate(items) if item is None]
        if not dots:
            return items
        before, after = items[: dots[0]], items[dots[0] + 1 :]
        if len(dots) == 2:
            return [after[0], *before, *after[2:]]
        if len(after) != 1:
            raise NoValueError("the tail of this list depends on features", node)
        tail = after[0]
        if not before:
            return tail
        if (
            node.data()[-1].node.kind in (kinds.LABEL, kinds.LABEL_REFERENCE)
            and classes.parts(tail) != []
        ):
            return DottedList(before, tail)
        if isinstance(tail, DottedList):
            return DottedList(before + tail.items, tail.tail)
        return before + tail if isinstance(tail, list) else DottedList(before, tail)

    def filled(self, node: Placed, items: list[Any], default: object) -> list[Any]:
        """`items`, with the last repeated up to a declared length."""
        missing = declared_length(self.text, node.start, node.node.children[0]) - len(items)
        self._filled += max(missing, 0)
        if self._filled > MAX_LENGTH:
            raise TooLargeError(f"declared lengths fill over {MAX_LENGTH:,} slots")
        return items + (items[-1:] or [default]) * missing

    def read_all(self, root: Green) -> list[Any]:
        whole = Placed(root, 0)
        return list(self._run(whole, self.items(whole)))

    def read_one(self, node: Placed, mode: Mode) -> Any:
        def just_it() -> Steps:
            return (yield node)

        return self._run(
            Placed(Green(kinds.ROOT, 0, 0, 0, [], Form(kinds.ROOT, mode, mode, "")), 0), just_it()
        )

    def _run(self, parent: Placed, steps: Steps) -> Any:
        stack = [(parent, steps)]
        value: Any = None
        while stack:
            parent, steps = stack[-1]
            child = parent
            try:
                child = steps.send(value)
                assert parent.node.form is not None
                if child.node.children:
                    stack.append((child, self.branch(child)))
                    value = None
                elif child.node.kind == kinds.LABEL_REFERENCE:
                    value = self._reference(child)
                else:
                    value = self.atom(child, parent.node.form.inner)
            except StopIteration as done:
                value = done.value
                stack.pop()
            except TooLargeError as error:
                raise NoValueError(f"too large to compute: {error}", child) from None
        return value

    def _reference(self, token: Placed) -> Any:
        name = label_name(self.text, token)
        if name not in self._labels:
            raise NoValueError("this label is not defined", token)
        value = self._labels[name]
        while isinstance(value, _Pending) and value.value is not None:
            value = value.value
        if isinstance(value, _Pending):
            value.used = True
        return value


def _resolve(pending: _Pending) -> Any:
    """The labelled value, with itself in place of `pending` wherever that stands in it."""
    whole = pending.value

    def known(value: Any) -> Any:
        return whole if value is pending else value

    seen: set[int] = set()
    todo = [whole]
    while todo:
        value = todo.pop()
        contents = classes.parts(value)
        if contents is None or id(value) in seen:
            continue
        seen.add(id(value))
        todo += contents
        if not any(part is pending for part in contents):
            continue
        if isinstance(value, HashTable):
            value.replace(known)
        elif isinstance(value, classes.Box):
            value.value = whole
        elif isinstance(value, DottedList):
            value.items[:] = map(known, value.items)
            value.tail = known(value.tail)
        elif isinstance(value, classes.Prefab):
            value.fields[:] = map(known, value.fields)
        else:
            contents[:] = map(known, contents)
    return whole
