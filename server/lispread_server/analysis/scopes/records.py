"""Scopes, the names that they bind, and the places where names stand."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from lispread.tooling import Placed

# Namespaces. Only a dialect with packages has the four in the middle.
VALUES: Final = 0
FUNCTIONS: Final = 1
TYPES: Final = 2
BLOCKS: Final = 3
SLOTS: Final = 4
SORTS: Final = 5  # of a grammar
FUNCTION_KINDS: Final = ("function", "macro", "method", "setter")
SPACES: Final = {
    **dict.fromkeys(FUNCTION_KINDS, FUNCTIONS),
    **dict.fromkeys(("type", "class", "struct"), TYPES),
    "block": BLOCKS,
    "member": SLOTS,
}

# What an occurrence is, as bits.
BINDS: Final = 1
HEAD: Final = 2
QUOTED: Final = 4
INERT: Final = 8  # a name that means nothing here, such as a method's after `send`
SYNTAX: Final = 16  # a described form's head, or one of its words
PUBLISHED: Final = 32  # here the spelling is also a name that other code knows
QUALIFIED: Final = 64  # with a package
SPECIAL: Final = 128  # declared to have dynamic scope
IN_TERM: Final = 256  # data, unless it names a pattern variable or a function of terms
CLASS: Final = 512  # after the colon of a pattern variable, so never one itself
IMPORTED: Final = 1024  # a binder that also names what it imports, unless written `(old new)`
LABEL: Final = 2048  # inert, and known to name a thing of its own, such as a tag or a test
LEARNED: Final = 4096  # the head of a use of a macro that was understood by reading it
MESSAGE: Final = 8192  # inert, and the name of a method of some class
ATTRIBUTE: Final = 16384  # inert, and after the dot of a pattern variable whose class is `owner`

_SHALLOW: Final = 24  # scopes nested no deeper than this are searched one by one


class Binding:
    __slots__ = (
        "end", "field", "form", "is_guess", "key", "kind", "members", "next", "recipe", "scope",
        "space", "start", "stem",
    )  # fmt: skip

    def __init__(
        self, key: str, kind: str, start: int, end: int, scope: Scope, form: Placed
    ) -> None:
        self.key = key
        self.kind = kind
        self.start = start
        self.end = end
        self.scope = scope
        self.form = form  # that makes it
        self.space = VALUES
        self.next: Binding | None = None  # of the same name, in another namespace
        self.members: Scope | None = None
        self.is_guess = False  # made by a macro that only looks as if it defined it
        # For a generated name, such as an accessor: its parts, and how they are put together.
        self.recipe = ""
        self.stem: Binding | None = None
        self.field: Binding | None = None


class _DeepNames:
    """The depths at which each name is bound in the scopes under `base`, so a search can skip."""

    __slots__ = ("base", "depths")

    def __init__(self, base: Scope) -> None:
        self.base = base
        self.depths: dict[str, list[int]] = {}

    def note(self, key: str, depth: int) -> None:
        depths = self.depths.setdefault(key, [])
        index = bisect_left(depths, depth)
        if index == len(depths) or depths[index] != depth:
            depths.insert(index, depth)


class Scope:
    __slots__ = (
        "_module", "deep", "depth", "form", "function", "in_template", "is_module", "leap",
        "level", "literals", "name", "names", "other_heads", "parent", "sees_parent", "submodules",
    )  # fmt: skip

    def __init__(self, parent: Scope | None, form: Placed) -> None:
        self.parent = parent
        self.form = form
        self.names: dict[str, Binding] = {}
        # Code sees the local names of its own level: a template is one up, a macro one down.
        self.level: int = 0 if parent is None else parent.level
        self.in_template: bool = parent is not None and parent.in_template
        self.literals: list[str] | None = None if parent is None else parent.literals
        self._module: Scope | None = None if parent is None else parent.module
        self.is_module = parent is None
        self.sees_parent = True
        self.name: Placed | None = None
        self.function: Binding | None = None  # the local one whose body, and so block, this is
        self.submodules: dict[str, Scope] | None = None
        self.other_heads: dict[str, list[Placed]] | None = None  # a module's undescribed forms
        self.depth: int = 0 if parent is None else parent.depth + 1
        self.deep: _DeepNames | None = None
        self.leap: Scope | None = None
        if parent is not None and self.depth > _SHALLOW:
            self.deep = parent.deep or _DeepNames(parent)
            self.leap = parent.leap_for_child()

    def leap_for_child(self) -> Scope:
        """Two leaps of one length join into one, so any scope around is a few leaps away."""
        near = self.leap
        far = None if near is None else near.leap
        if near is None or far is None or self.depth - near.depth != near.depth - far.depth:
            return self
        return far

    def next_for(self, key: str) -> Scope | None:
        """The nearest scope around this one that may bind `key`."""
        if self.deep is None:
            return self.parent if self.sees_parent else None
        depths = self.deep.depths.get(key, [])
        index = bisect_left(depths, self.depth)
        if index == 0:
            return self.deep.base
        depth = depths[index - 1]
        scope: Scope | None = self
        while scope is not None and scope.depth > depth:
            leap = scope.leap
            scope = leap if leap is not None and leap.depth >= depth else scope.parent
        return scope

    def become_module(self, name: Placed, sees_parent: bool) -> None:
        self.is_module, self.sees_parent, self.name = True, sees_parent, name
        if not sees_parent:
            self.depth, self.deep, self.leap = 0, None, None

    def become_block(self, function: Binding | None) -> None:
        self.function = function
        if function is not None and self.deep is not None:
            self.deep.note(function.key, self.depth)

    def take_names_of(self, other: Scope) -> None:
        self.names.update(other.names)
        if self.deep is not None:
            for key in other.names:
                self.deep.note(key, self.depth)

    @property
    def module(self) -> Scope:
        return self if self.is_module or self._module is None else self._module

    def own(self, key: str, space: int) -> Binding | None:
        found = self.names.get(key)
        while found is not None and found.space != space:
            found = found.next
        return found

    def lookup(self, key: str, space: int) -> Binding | None:
        scope: Scope | None = self
        while scope is not None:
            found = scope.own(key, space)
            if found is not None and self.sees(found):
                return found
            scope = scope.next_for(key)
        return None

    def block(self, key: str) -> Binding | None:
        """What `return-from` means here. A function's body is a block of its name."""
        scope: Scope | None = self
        while scope is not None:
            found = scope.own(key, BLOCKS) or scope.function
            if found is not None and found.key == key and self.sees(found):
                return found
            scope = scope.next_for(key)
        return self.module.own(key, FUNCTIONS)

    def sees(self, binding: Binding) -> bool:
        """Whether a binding of a scope around this one is of a level that counts here."""
        scope = binding.scope
        return scope.level == self.level or scope.is_module or binding.kind == "pattern"

    def add(self, binding: Binding) -> None:
        binding.next = self.names.get(binding.key)
        self.names[binding.key] = binding
        if self.deep is not None:
            self.deep.note(binding.key, self.depth)

    def bindings(self) -> list[Binding]:
        found: list[Binding] = []
        for first in self.names.values():
            each: Binding | None = first
            while each is not None:
                if self.own(each.key, each.space) is each:
                    found.append(each)
                each = each.next
        return found

    def chain(self) -> list[Scope]:
        """This scope and those that it sees, innermost first."""
        found = [self]
        while found[-1].sees_parent and found[-1].parent is not None:
            found.append(found[-1].parent)
        return found


class Occurrence:
    """A name at `start..end`, without any package before it."""

    __slots__ = ("binding", "end", "flags", "key", "kind", "owner", "scope", "space", "start")

    def __init__(
        self, key: str, start: int, end: int, scope: Scope, space: int, flags: int
    ) -> None:
        self.key = key
        self.start = start
        self.end = end
        self.scope = scope
        self.space = space
        self.flags = flags
        self.kind = ""  # that it binds the name as
        self.owner = ""  # the structure, if it is the name of a field
        self.binding: Binding | None = None  # in this file


class Defining:
    """A form that defines something, with the names that it spells out."""

    __slots__ = ("binds", "form", "head", "kind", "names")

    def __init__(self, form: Placed, head: str, kind: str) -> None:
        self.form = form
        self.head = head
        self.kind = kind
        self.binds = False  # whether its description has a name to bind
        self.names: list[Occurrence] = []
