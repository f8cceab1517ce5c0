"""What the readers of Racket's and Scheme's imports and exports share."""

from __future__ import annotations

from lispread.tooling import Placed, kinds
from lispread_server.analysis.modules.transfers import (
    VISIBLE,
    Renames,
    Source,
    Step,
    Transfer,
)
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.view import Span

Pairs = list[tuple[Placed, Placed]]  # each a name, and its new name or else itself


class SpecReader:
    """It gathers the declarations of one module or body."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.imports: list[Transfer] = []  # the later ones shadow the earlier
        self.exports: list[Transfer] = []
        self.stand_ins: list[Transfer] = []  # imports whose names the form also defines
        self.mentions: list[tuple[Placed, Transfer]] = []  # names as that import offers them
        self.module_paths: list[tuple[Span, Source]] = []
        self.exported: dict[str, Span] = {}  # where the export lists spell each name
        self.passed_on: set[str] = set()  # the exports that are said to be imported
        self.prefixes: list[Placed] = []

    def read(self, head: str, form: Placed) -> None:
        raise NotImplementedError

    def word(self, placed: Placed) -> str:
        is_word = placed.node.kind in (kinds.SYMBOL, kinds.KEYWORD, kinds.NUMBER, kinds.STRING)
        return placed.source(self.text) if is_word else ""

    def split(self, spec: Placed) -> tuple[str, list[Placed]]:
        """A list's head and its arguments."""
        parts = parts_of(spec) if spec.node.kind == kinds.LIST else []
        return (self.word(parts[0]), parts[1:]) if parts else ("", [])

    def quoted(self, spec: Placed) -> Placed | None:
        is_quoted = spec.node.kind == kinds.QUOTE or self.split(spec)[0] == "quote"
        return parts_of(spec)[-1] if is_quoted and parts_of(spec) else None

    def pairs(self, items: list[Placed]) -> Pairs:
        """From `name` or `(name new-name)` to the two."""
        lists = [parts_of(item) if item.node.children else [item] for item in items]
        return [(parts[0], parts[-1]) for parts in lists if parts]

    def _step(self, kind: str, pairs: Pairs) -> Step:
        names = {self.word(new): (self.word(old), new is not old) for old, new in pairs}
        return Step(kind, Renames(names))

    def named(self, source: Source, spec: Placed) -> list[Transfer]:
        self.module_paths.append(((spec.start, spec.end), source))
        return [Transfer(source)]

    def picking(self, inner: list[Transfer], kind: str, pairs: Pairs) -> list[Transfer]:
        step = self._step(kind, pairs)
        for transfer in inner:
            for old, new in pairs:
                self.mentions.append((old, transfer))
                if new is not old:
                    self.mentions.append((new, transfer.then(step)))
        return [transfer.then(step) for transfer in inner]

    def prefixed(self, inner: list[Transfer], prefix: Placed) -> list[Transfer]:
        self.prefixes.append(prefix)
        return [each.then(Step("prefix", word=self.word(prefix))) for each in inner]

    def own(self, pairs: Pairs) -> list[Transfer]:
        for old, _ in pairs:
            self.exported.setdefault(self.word(old), (old.start, old.end))
        return [Transfer(VISIBLE, (self._step("only", [pair]),)) for pair in pairs]

    def including(self, arguments: list[Placed], is_searched: bool = False) -> None:
        for each in arguments:
            is_plain = each.node.kind == kinds.STRING
            name = self.word(each)[1:-1] if is_plain else each.source(self.text)
            source = Source("included" if is_plain else "unreadable", name, is_searched=is_searched)
            self.imports += self.named(source, each)
