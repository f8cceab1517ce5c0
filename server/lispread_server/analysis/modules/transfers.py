"""An import or an export: where its names come from, and how they are picked and renamed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Source(NamedTuple):
    kind: str  # "file", "collection", "library", "language", "sibling", "included", "unreadable",
    name: str = ""  # or one of those below
    submodules: tuple[str, ...] = ()
    sees_private: bool = False
    is_language: bool = False  # then any other import or a definition may shadow its names
    is_searched: bool = False  # for on a load path, so its importer's folder does not count


VISIBLE = Source("visible")  # what this module defines or imports
DEFINED = Source("defined")


class Renames(dict[str, tuple[str, bool]]):
    """From each name after a step to the name before it, and whether both are written out."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self))


class Step(NamedTuple):
    kind: str  # "only", "except", "rename", "prefix" or "struct"
    names: Renames = Renames()
    word: str = ""  # the prefix, or the structure's name

    def before(self, name: str) -> tuple[str, bool] | None:
        """The name before this step, and whether the step gives it a name of its own."""
        if self.kind == "prefix":
            return (name[len(self.word) :], False) if name.startswith(self.word) else None
        if self.kind == "struct":
            return (name, False) if is_of_struct(name, self.word) else None
        if self.kind == "except":
            return None if name in self.names else (name, False)
        if name in self.names or self.kind == "only":
            return self.names.get(name)
        return None if any(name == old for old, _ in self.names.values()) else (name, False)

    def after(self, names: Iterable[str]) -> list[str]:
        if self.kind == "prefix":
            return [self.word + name for name in names]
        if self.kind == "only":
            return list(self.names)
        renamed = list(self.names) if self.kind == "rename" else []
        return renamed + [name for name in names if self.before(name) == (name, False)]


def naming(kind: str, names: Iterable[str]) -> Step:
    return Step(kind, Renames({name: (name, False) for name in names}))


def is_of_struct(name: str, struct: str) -> bool:
    made = (struct, f"{struct}?", f"make-{struct}", f"struct:{struct}")
    return name in made or name.startswith((f"{struct}-", f"set-{struct}-"))


class Transfer(NamedTuple):
    source: Source
    steps: tuple[Step, ...] = ()
    is_shifted: bool = False  # to another phase than that of ordinary code

    def then(self, step: Step) -> Transfer:
        return self._replace(steps=(*self.steps, step))

    @property
    def is_listed(self) -> bool:
        """Whether it names all that it passes on."""
        return any(step.kind == "only" for step in self.steps)

    def origin(self, name: str) -> tuple[str, bool] | None:
        """The name at the source, and whether it was renamed by more than a prefix."""
        is_alias = False
        for step in reversed(self.steps):
            earlier = step.before(name)
            if earlier is None:
                return None
            name, is_alias = earlier[0], is_alias or earlier[1]
        return name, is_alias

    def offered(self, names: Iterable[str]) -> Iterable[str]:
        for step in self.steps:
            names = step.after(names)
        return names
