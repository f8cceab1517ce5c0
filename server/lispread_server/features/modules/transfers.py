"""An import or an export: where its names come from, and how they are picked and renamed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lispread.tooling import Placed, kinds
from lispread_server.features.scopes.parts import parts_of


class Source(NamedTuple):
    kind: str  # "file", "collection", "library", "sibling", "included", or one of those below
    name: str = ""
    submodules: tuple[str, ...] = ()


VISIBLE = Source("visible")  # what this module defines or imports
DEFINED = Source("defined")


class Step(NamedTuple):
    kind: str  # "only", "except", "rename", "prefix" or "struct"
    names: Mapping[str, str] = {}  # from each name after the step to the name before it
    word: str = ""  # the prefix, or the structure's name

    def before(self, name: str) -> str | None:
        if self.kind == "prefix":
            return name[len(self.word) :] if name.startswith(self.word) else None
        if self.kind == "struct":
            return name if is_of_struct(name, self.word) else None
        if self.kind == "except":
            return None if name in self.names else name
        if name in self.names or self.kind == "only":
            return self.names.get(name)
        return None if name in self.names.values() else name

    def after(self, names: Iterable[str]) -> list[str]:
        if self.kind == "prefix":
            return [self.word + name for name in names]
        if self.kind == "only":
            return list(self.names)
        renamed = self.names if self.kind == "rename" else {}
        return [*renamed, *(name for name in names if self.before(name) == name)]


def is_of_struct(name: str, struct: str) -> bool:
    made = (struct, f"{struct}?", f"make-{struct}", f"struct:{struct}")
    return name in made or name.startswith((f"{struct}-", f"set-{struct}-"))


class Transfer(NamedTuple):
    source: Source
    steps: tuple[Step, ...] = ()
    start: int = 0  # of the source's name
    end: int = 0

    def then(self, step: Step) -> Transfer:
        return self._replace(steps=(*self.steps, step))

    def origin(self, name: str) -> tuple[str, bool] | None:
        """The name at the source, and whether it was renamed by more than a prefix."""
        is_alias = False
        for step in reversed(self.steps):
            earlier = step.before(name)
            if earlier is None:
                return None
            is_alias = is_alias or (step.kind != "prefix" and earlier != name)
            name = earlier
        return name, is_alias

    def offered(self, names: Iterable[str]) -> Iterable[str]:
        for step in self.steps:
            names = step.after(names)
        return names


class Mention(NamedTuple):
    """A name in an import or a package's definition, which is no use of a binding here."""

    start: int
    end: int
    key: str
    through: Transfer

    def holds(self, offset: int | None) -> bool:
        return offset is None or self.start <= offset <= self.end


class SpecReader:
    """What the readers of Racket's and Scheme's declarations share."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.imports: list[Transfer] = []
        self.exports: list[Transfer] = []
        self.mentions: list[Mention] = []

    def word(self, placed: Placed) -> str:
        is_word = placed.node.kind in (kinds.SYMBOL, kinds.KEYWORD, kinds.NUMBER, kinds.STRING)
        return placed.source(self.text) if is_word else ""

    def split(self, spec: Placed) -> tuple[str, list[Placed]]:
        """A list's head and its arguments."""
        parts = parts_of(spec) if spec.node.kind == kinds.LIST else []
        return (self.word(parts[0]), parts[1:]) if parts else ("", [])

    def pairs(self, items: list[Placed]) -> list[tuple[Placed, Placed]]:
        """From `name` or `(name new-name)` to the two."""
        lists = [parts_of(item) if item.node.children else [item] for item in items]
        return [(parts[0], parts[-1]) for parts in lists if parts]

    def picking(
        self, inner: list[Transfer], kind: str, pairs: list[tuple[Placed, Placed]]
    ) -> list[Transfer]:
        step = Step(kind, {self.word(new): self.word(old) for old, new in pairs})
        for transfer in inner:
            for old, new in pairs:
                self.mentions.append(Mention(old.start, old.end, self.word(old), transfer))
                if new is not old:
                    self.mentions.append(
                        Mention(new.start, new.end, self.word(new), transfer.then(step))
                    )
        return [transfer.then(step) for transfer in inner]

    def own(self, pairs: list[tuple[Placed, Placed]]) -> list[Transfer]:
        return [
            Transfer(VISIBLE, (Step("only", {self.word(new): self.word(old)}),), old.start, old.end)
            for old, new in pairs
        ]

    def including(self, arguments: list[Placed]) -> None:
        for each in arguments:
            if each.node.kind == kinds.STRING:
                self.imports.append(
                    Transfer(Source("included", self.word(each)[1:-1]), (), each.start, each.end)
                )

    def read(self, head: str, form: Placed) -> None:
        raise NotImplementedError
