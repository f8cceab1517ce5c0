"""Help for names that come from modules. The tables stand in for those that are not installed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import cast

from lispread_server.analysis.answers import Place
from lispread_server.analysis.guide import Guide
from lispread_server.analysis.headers import Header
from lispread_server.analysis.manuals import Entry
from lispread_server.analysis.modules.declarations import Context
from lispread_server.analysis.modules.headers import HeaderReader
from lispread_server.analysis.modules.linking import Address, ModuleSystem
from lispread_server.analysis.modules.transfers import Source, Transfer
from lispread_server.analysis.names import Use
from lispread_server.analysis.scopes.analysis import Analysis
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.signatures import Signature, pattern
from lispread_server.analysis.view import View


class ModuleGuide(Guide):
    keyword_mark = "#:"

    @property
    def system(self) -> ModuleSystem:
        return cast(ModuleSystem, self.names.system)

    def table(self, source: Source) -> dict[str, Entry]:
        raise NotImplementedError

    def core(self) -> dict[str, Entry]:
        """What the file's implementation adds to the standard names."""
        return {}

    def has_standard(self, imports: list[Transfer]) -> bool:
        """Whether the standard names may be there, beyond what `visible` and `core` give."""
        return True

    def listed(self, entry: Entry) -> tuple[Signature, ...]:
        read = pattern if entry.kind == "macro" else self.signature
        return tuple(map(read, entry.usages))

    def header(self, view: View, place: Place) -> Header | None:
        return HeaderReader(view, self.signature).header(place)

    def as_used(self, use: Use, view: View, place: Place, header: Header) -> tuple[Signature, ...]:
        """A name may be defined again: as a method, for another phase or for another Scheme."""
        titles = re.findall(rf"[(\[]def\S*\s+\(*{re.escape(place.key)}[\s)]", view.text)
        if len(titles) < 2:
            return header.signatures
        binders = (name for each in Analysis(view, []).defining for name in each.names)
        own = (each for each in binders if each.binding and each.binding.start == place.start)
        others = [self.header(view, place._replace(start=n.start, end=n.end)) for n in own]
        if len(others) < 2:
            return header.signatures
        found = (each.inexact() for other in others if other for each in other.signatures)
        return tuple(dict.fromkeys(found))

    def imports(self, name: Occurrence | None) -> list[Transfer]:
        """Those that count at `name`. The earlier shadow the later."""
        free = name and Occurrence(name.key, name.start, name.end, name.scope, name.space, 0)
        reference = free and self.names.reading.reference(free)
        context = cast(Context, reference.context) if reference else Context(())
        found = list(context.imports[::-1])
        for address in self.system.modules_around(Address(self.names.path, context.nesting)):
            modules = map(self.system.module, self.system.unit(address))
            found += [each for module in modules if module for each in module.imports[::-1]]
        return found

    def offering(self, use: Use) -> Iterator[tuple[Transfer, str]]:
        """The imports that could supply a name, each with its spelling at the source."""
        for each in self.imports(use.occurrence):
            if origin := each.origin(use.key):
                yield each, origin[0]

    def is_from(self, use: Use, source: Source, key: str) -> bool:
        """False only if the name is known to be another than this module's."""
        if use.meaning is None or not use.meaning.places:
            return True
        found = self.system.offers(Address(self.names.path), Transfer(source), key)
        return found.identity == use.meaning.identity

    def entry(self, use: Use) -> Entry | None:
        for transfer, key in self.offering(use):
            entry = self.table(transfer.source).get(key)
            if entry and self.is_from(use, transfer.source, key):
                return entry
        return self.unimported(use)

    def unimported(self, use: Use) -> Entry | None:
        """The entry of a name that the language itself gives."""
        raise NotImplementedError

    def standard_names(self, name: Occurrence) -> dict[str, Entry]:
        core = {key: each for key, each in self.core().items() if key.startswith(name.key)}
        imports = self.imports(name)
        found = core | (super().standard_names(name) if self.has_standard(imports) else {}) | core
        for transfer in imports[::-1]:
            table = self.table(transfer.source)
            for key in transfer.offered(table) if table else ():
                origin = transfer.origin(key) if key.startswith(name.key) else None
                if origin and origin[0] in table:
                    found[key] = table[origin[0]]
        return found
