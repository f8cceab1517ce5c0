"""Following a name through imports and exports. The dialects differ in how they find a module."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple, cast

from lispread import Edit
from lispread.tooling import Vocabulary
from lispread_server.analysis.answers import Unbound, Unknown, Visible
from lispread_server.analysis.modules import relocation
from lispread_server.analysis.modules.declarations import (
    Context,
    Module,
    Modules,
    Nesting,
    included,
)
from lispread_server.analysis.modules.reach import ANY_OTHER, Reach, reach_of, together
from lispread_server.analysis.modules.transfers import DEFINED, VISIBLE, Source, Transfer
from lispread_server.analysis.moves import Moved
from lispread_server.analysis.queries import derived
from lispread_server.analysis.summaries import Link, Reference
from lispread_server.analysis.system import Linked, Reading, System


class Address(NamedTuple):
    path: str
    nesting: Nesting = ()


class _Search(NamedTuple):
    """For a name among what a module exports, sees or defines."""

    among: str
    address: Address
    key: str
    is_alias: bool = False


_Lead = _Search | Link | Unknown


def _best(found: Iterable[Linked]) -> Linked:
    """The first link, or else the gap that matters most."""
    gap: Unknown | None = None
    for each in found:
        if isinstance(each, Link):
            return each
        if isinstance(each, Unknown) and (gap is None or gap.is_foreign > each.is_foreign):
            gap = each
    return gap or Unbound()


class ModuleSystem(System):
    private_doors: tuple[str, ...] = ()  # the forms that reach a name that is not exported

    @property
    def vocabulary(self) -> Vocabulary:
        raise NotImplementedError

    def locate(self, importer: str, source: Source) -> Address | None:
        """The module in another file, before any step into its submodules."""
        raise NotImplementedError

    def is_standard(self, source: Source) -> bool:
        """Whether it comes with the language."""
        raise NotImplementedError

    def loaded_name(self, user: Address, key: str) -> Linked:
        """A script's name that no import explains."""
        return Unknown("a file that is no module may be loaded after any other")

    def modules(self, path: str) -> Modules:
        interface = self.files.interface(path)
        declared = interface and interface.declared
        return declared if isinstance(declared, Modules) else Modules()

    def module(self, address: Address) -> Module | None:
        return self.modules(address.path).get(address.nesting)

    @derived
    def source(self, importer: Address, source: Source) -> Address | None:
        found: Address | None = importer
        if source.kind != "sibling":
            found = self.locate(importer.path, Source(source.kind, source.name))
        elif source.name != ".":
            sizes = range(len(importer.nesting), -1, -1)
            around = (Address(importer.path, (*importer.nesting[:n], source.name)) for n in sizes)
            found = next(filter(self.module, around), None)
        for name in source.submodules:
            if found is not None:
                nesting = found.nesting[:-1] if name == ".." else (*found.nesting, name)
                found = Address(found.path, nesting)
        return found if found and self.module(found) else None

    @derived
    def unit(self, address: Address) -> tuple[Address, ...]:
        """A module and the files that it includes, which share one scope."""
        found = [address]
        for each in found:
            module = self.module(each)
            inner = (self.source(each, source) for source in (included(module) if module else ()))
            found += [file for file in dict.fromkeys(inner) if file and file not in found]
        return tuple(found)

    @derived
    def includers(self, path: str) -> tuple[Address, ...]:
        stem = os.path.splitext(os.path.basename(path))[0].rpartition(" ")[2]
        return tuple(
            Address(other, nesting)
            for other in self.files.mentioning(stem)
            for nesting, module in self.modules(other).items()
            for source in included(module)
            if stem in source.name and self.source(Address(other, nesting), source) == Address(path)
        )

    def host(self, address: Address) -> Address:
        """The module whose scope a file's top level is."""
        chain = [address]
        while (module := self.module(chain[-1])) and module.is_script:
            outer = [each for each in self.includers(chain[-1].path) if each not in chain]
            if not outer:
                break
            chain.append(outer[0])
        return chain[-1]

    @derived
    def link(self, path: str, reference: Reference) -> Linked:
        context = cast(Context, reference.context)
        key = f"{context.owner}-{reference.key}" if context.owner else reference.key
        found = _best(self._meanings(Address(path, context.nesting), context, key))
        if context.owner and isinstance(found, Link):
            return found._replace(identity=("field", found.identity))
        return found

    @derived
    def binding(self, path: str, reference: Reference) -> Link | None:
        context = cast(Context, reference.context)
        if context.owner:
            return super().binding(path, reference)
        found = self._meanings(Address(path, context.nesting), context, reference.key, False)
        return next((e for e in found if isinstance(e, Link)), None)

    def _meanings(
        self, here: Address, context: Context, key: str, wants_gaps: bool = True
    ) -> Iterator[Linked]:
        leads = [each for t in context.imports[::-1] for each in self._through(here, t, key)]
        host = self.host(here)
        if not context.is_mention:
            leads.append(_Search("seen", host, key))
        yield from self.follow(leads, host.path, wants_gaps)
        module = self.module(host)
        if module is not None and not context.is_mention:
            yield self.loaded_name(host, key) if module.is_script else Unbound()
            if wants_gaps:
                yield from (gap for head, gap in self._macros_at_top(host) if head != key)

    @derived
    def _macros_at_top(self, address: Address) -> tuple[tuple[str, Unknown], ...]:
        """A form at the top of a module that is no call of a function may define anything."""
        gaps = []
        for part in self.unit(address):
            module = self.module(part)
            for head in sorted(module.other_heads if module else ()):
                found = _best(self.follow([_Search("seen", address, head)], address.path))
                kind = self.vocabulary.standard.get(head, "")
                is_own = isinstance(found, Link) and self.files.holds(found.homes[0][0])
                if isinstance(found, Link) and (not kind or is_own):
                    interface = self.files.interface(found.homes[0][0])
                    kind = interface.definitions[found.homes[0][1]].kind if interface else ""
                if kind != "function":
                    gaps.append((head, Unknown(f"`{head}` may define or import it", not is_own)))
        around = self.module(address)
        if around and around.sees_parent and address.nesting:
            gaps += self._macros_at_top(Address(address.path, address.nesting[:-1]))
        return tuple(gaps)

    def follow(
        self, leads: list[_Lead], home: str | None = None, wants_gaps: bool = True
    ) -> Iterator[Linked]:
        """In the order of shadowing. What files other than `home` export is worked out once."""
        pending, seen = leads[::-1], set()
        while pending:
            lead = pending.pop()
            if not isinstance(lead, _Search):
                yield lead
            elif not (wants_gaps or self._may_succeed(lead)):
                continue
            elif home is not None and lead.among == "exported" and lead.address.path != home:
                found = self.exported(lead.address, lead.key)
                is_renamed = lead.is_alias and isinstance(found, Link)
                yield cast(Link, found)._replace(is_alias=True) if is_renamed else found
            elif lead not in seen and len(lead.key) < 1000:  # a cycle of prefixes has no end
                seen.add(lead)
                further = self._exports(lead) if lead.among == "exported" else self._own(lead)
                pending += [_aliased(each) if lead.is_alias else each for each in further][::-1]

    @derived
    def _own_reach(self, address: Address) -> tuple[Reach, tuple[Address, ...]]:
        """With the modules whose names it passes on wholesale."""
        unit = [(at, module) for at in self.unit(address) if (module := self.module(at))]
        lenders = [each for at, m in unit if m.exports_by_macro for _, each in self._lenders(at, m)]
        sources = (t.source for _, module in unit for t in module.open_exports)
        onward = (self.source(address, s) for s in sources if s not in (VISIBLE, DEFINED))
        return reach_of([module for _, module in unit], lenders), tuple(filter(None, onward))

    @derived
    def _reach(self, address: Address) -> Reach:
        found = [address]
        for each in found:
            found += [at for at in dict.fromkeys(self._own_reach(each)[1]) if at not in found]
        return together(self._own_reach(each)[0] for each in found)

    def _may_succeed(self, search: _Search) -> bool:
        return search.among != "exported" or self._reach(search.address).may_have(search.key)

    def exported(self, address: Address, key: str) -> Linked:
        return self._exported(address, key if self._reach(address).may_have(key) else ANY_OTHER)

    @derived
    def _exported(self, address: Address, key: str) -> Linked:
        start: list[_Lead] = [_Search("exported", address, key)]
        found = _best(self.follow(start, wants_gaps=False))
        found = found if isinstance(found, Link) else _best(self.follow(start))
        is_foreign = isinstance(found, Unknown) and not self.files.holds(address.path)
        return cast(Unknown, found)._replace(is_foreign=True) if is_foreign else found

    def defined(self, address: Address, key: str) -> Linked:
        return _best(self.follow([_Search("defined", address, key)]))

    def offers(self, importer: Address, transfer: Transfer, key: str) -> Linked:
        return _best(self.follow(list(self._through(importer, transfer, key)), importer.path))

    def _through(self, importer: Address, transfer: Transfer, key: str) -> Iterator[_Lead]:
        origin, source = transfer.origin(key), transfer.source
        if origin is None:
            return
        if source in (VISIBLE, DEFINED):
            yield _Search("seen" if source == VISIBLE else "defined", importer, *origin)
        elif (address := self.source(importer, source)) is None:
            yield Unknown(f"`{source.name}` was not found", self.is_standard(source))
        elif source.kind != "included":
            yield _Search("seen" if source.sees_private else "exported", address, *origin)

    def _own(self, search: _Search) -> Iterator[_Lead]:
        parts = [(each, self.module(each)) for each in self.unit(search.address)]
        unit = [(address, module) for address, module in parts if module is not None]
        defining = [(at, module) for at, module in unit if search.key in module.definitions]
        for address, module in defining:
            for stand_in in module.stand_ins:
                found = _best(self.follow(list(self._through(address, stand_in, search.key))))
                if isinstance(found, Link) and self.files.holds(found.homes[0][0]):
                    yield found
        if defining:
            homes = tuple((at.path, module.definitions[search.key]) for at, module in defining)
            yield Link((min(at for at, _ in defining), search.key), homes)
        elif search.among == "seen":
            yield from self._by_imports(unit, search.key, False)
            path, nesting = search.address
            if nesting and unit and unit[0][1].sees_parent:
                yield _Search("seen", Address(path, nesting[:-1]), search.key)
            yield from self._by_imports(unit, search.key, True)

    def _by_imports(
        self, unit: list[tuple[Address, Module]], key: str, is_shifted: bool
    ) -> Iterator[_Lead]:
        for address, module in unit:
            for transfer in reversed(module.imports):
                if transfer.is_shifted == is_shifted:
                    yield from self._through(address, transfer, key)

    def _exports(self, search: _Search) -> Iterator[_Lead]:
        address, key = search.address, search.key
        modules = [(at, module) for at in self.unit(address) if (module := self.module(at))]
        guesses: list[_Lead] = []
        for part, module in modules:
            for transfer in module.listed_exports.get(key) or module.open_exports:
                yield from self._through(address, transfer, key)
                name, is_alias = transfer.origin(key) or ("", False)
                if transfer.source == VISIBLE and name in module.unexplained:
                    home = (part.path, module.unexplained[name])
                    guesses.append(Link((part, name), (home,), is_alias))
                elif name and (transfer.is_listed or module.other_heads):
                    yield Unknown(f"a macro in {os.path.basename(part.path)} may define it", True)
            if key in module.named_in_macros:
                yield Link((part, key), ((part.path, module.named_in_macros[key]),))
            if module.exports_by_macro:
                yield from self._exported_by_macro(part, module, key)
            elif module.has_unknown_export:
                yield Unknown(f"a macro in {os.path.basename(part.path)} may export it")
        yield from guesses

    def _exported_by_macro(self, address: Address, module: Module, key: str) -> Iterator[_Lead]:
        """Such a macro exports what its module defines, or what the macro's own module does."""
        reason = f"a macro in {os.path.basename(address.path)} may export it"
        for home, own in self._lenders(address, module):
            number = own.definitions.get(key, own.named_in_macros.get(key))
            if number is not None:
                yield Link((home, key), ((home.path, number),), False, reason)
        yield Unknown(reason)

    def _lenders(self, address: Address, module: Module) -> Iterator[tuple[Address, Module]]:
        files = (self.source(address, t.source) for t in module.imports if t.source.kind == "file")
        return ((at, own) for at in [address, *files] if at and (own := self.module(at)))

    def is_shared(self, path: str, key: str) -> bool:
        return any(
            module.is_script
            or module.exports_by_macro
            or module.has_unknown_export
            or any(
                transfer.source in (VISIBLE, DEFINED) and _passes_on(transfer, key)
                for transfers in (module.open_exports, *module.listed_exports.values())
                for transfer in transfers
            )
            for module in self.modules(path).values()
        )

    def exported_names(self, path: str) -> set[str]:
        modules = self.modules(path)
        names = {name for nesting in modules for name in self.exports(Address(path, nesting)).kinds}
        return names.union(*(_prefixes(t) for each in modules.values() for t in each.open_exports))

    def included(self, path: str) -> Iterable[str]:
        for nesting in self.modules(path):
            yield from (each.path for each in self.unit(Address(path, nesting)))

    def insiders(self, path: str) -> Iterable[str]:
        yield from self.included(path)
        for word in self.private_doors:
            yield from self.files.mentioning(word)

    def visible(self, path: str, reference: Reference) -> Visible:
        context = cast(Context, reference.context)
        here = self.host(Address(path, context.nesting))
        parts = [self._offered(here, transfer) for transfer in context.imports]
        parts += map(self._imported, self.modules_around(here))
        return _joined(parts + [Visible({}, gap.reason) for _, gap in self._macros_at_top(here)])

    def modules_around(self, address: Address) -> Iterator[Address]:
        """Those whose names a module sees, from itself outwards."""
        path, nesting = self.host(address)
        for size in range(len(nesting), -1, -1):
            yield Address(path, nesting[:size])
            if not (module := self.module(Address(path, nesting[:size]))) or not module.sees_parent:
                break

    @derived
    def _imported(self, address: Address) -> Visible:
        parts = []
        for part in self.unit(address):
            if module := self.module(part):
                parts.append(Visible(dict.fromkeys(module.definitions, "")))
                parts += [self._offered(part, transfer) for transfer in module.imports]
                parts.append(Visible({}, "it is no module" if module.is_script else ""))
        return _joined(parts)

    def _offered(self, importer: Address, transfer: Transfer) -> Visible:
        address = None if transfer.is_listed else self.source(importer, transfer.source)
        found = self.exports(address) if address else Visible({})
        if not address and not transfer.is_listed:
            found = Visible({}, f"`{transfer.source.name}` was not found")
        return Visible(dict.fromkeys(transfer.offered(found.kinds), ""), found.gap)

    @derived
    def exports(self, address: Address) -> Visible:
        """Each module that passes its names on is read once, by the first way that leads to it."""
        names: list[str] = []
        gap, seen = "", {(address, ())}
        pending = [(address, Transfer(DEFINED))]
        for current, way in pending:
            unit = [module for part in self.unit(current) if (module := self.module(part))]
            is_open = any(each.exports_by_macro or each.has_unknown_export for each in unit)
            exports = [transfer for each in unit for transfer in each.open_exports]
            names += way.offered([name for each in unit for name in each.listed_exports])
            if is_open or (exports and any(each.other_heads for each in unit)):
                gap = f"a macro in {os.path.basename(current.path)} may export more"
            for transfer in exports:
                onward = Transfer(DEFINED, transfer.steps + way.steps)
                if transfer.source in (VISIBLE, DEFINED):
                    names += onward.offered([name for each in unit for name in each.definitions])
                elif (other := self.source(current, transfer.source)) is None:
                    gap = f"`{transfer.source.name}` was not found"
                elif (mark := (other, _prefixes(onward))) not in seen and len(mark[1]) < 4:
                    seen.add(mark)  # type: ignore[arg-type]
                    pending.append((other, onward))
        return Visible(dict.fromkeys(names, ""), gap)

    def relocations(self, path: str, reading: Reading, moved: Moved) -> list[Edit]:
        found: list[Edit] = []
        for span, module in reading.module_paths:
            source = cast(tuple[Nesting, Source], module)[1]
            # An included file's imports start from the module that includes it.
            base = self.host(Address(path)).path if source.kind == "file" else path
            is_elsewhere = source.kind != "sibling"
            if is_elsewhere and (target := self.locate(base, Source(source.kind, source.name))):
                found += relocation.edits(reading.view, base, span, source, target.path, moved)
        return found

    def file_of_module(self, path: str, module: Hashable) -> str | None:
        nesting, source = cast(tuple[Nesting, Source], module)
        found = self.source(Address(path, nesting), source)
        return found and found.path


def _aliased(lead: _Lead) -> _Lead:
    return lead if isinstance(lead, Unknown) else lead._replace(is_alias=True)


def _prefixes(transfer: Transfer) -> tuple[str, ...]:
    return tuple(step.word for step in transfer.steps if step.kind == "prefix")


def _passes_on(transfer: Transfer, key: str) -> bool:
    origins = (transfer.origin(name) for name in transfer.offered([key]))
    return any(origin is not None and origin[0] == key for origin in origins)


def _joined(parts: list[Visible]) -> Visible:
    names = {name: kind for part in parts for name, kind in part.kinds.items()}
    return Visible(names, next((part.gap for part in parts if part.gap), ""))
