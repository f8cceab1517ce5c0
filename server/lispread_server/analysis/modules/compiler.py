"""What a name in a module is. The tables come first, so that no standard library is read."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import NamedTuple, cast

from lispread.tooling import Placed
from lispread_server.analysis import compiler
from lispread_server.analysis.answers import Place
from lispread_server.analysis.compiler import Compiler, Import, Known, nature_of
from lispread_server.analysis.headers import Header
from lispread_server.analysis.manuals import Entry
from lispread_server.analysis.modules.declarations import Context, Module, ModuleReading
from lispread_server.analysis.modules.headers import HeaderReader
from lispread_server.analysis.modules.linking import Address, ModuleSystem
from lispread_server.analysis.modules.transfers import DEFINED, VISIBLE, Source, Transfer
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around, parts_of, top_level
from lispread_server.analysis.scopes.records import Occurrence, Scope
from lispread_server.analysis.summaries import Link
from lispread_server.analysis.view import Span, View

STANDARD = Entry("standard", "")  # in a table, for a name that means what the vocabulary's does
DESCRIBED = Entry("macro", "described")  # for a library's macro, if the vocabulary has its name
_AUXILIARY = ("else", "=>")
_RULES = re.compile(r"[(\[]define-syntax(?:-rule\s|\s+\S+\s+[(\[]syntax-rules\s+[(\[])")
_PLAIN_PARAMETERS = re.compile(r"([^()\[\]#;.]*)\)")
_WORD = re.compile(r"""[^\s()\[\]{}"'`,;#]+""")
_MOST_READ = 20  # modules, to see that importing one has no effect


class Offer(NamedTuple):
    """One import, with what its module exports."""

    importer: Address
    transfer: Transfer
    names: Collection[str]
    table: Mapping[str, Entry] | None
    home: Address | None
    unseen: int


class ModuleCompiler(Compiler):
    quoters = frozenset(("quasiquote", "unquote", "unquote-splicing", "quasisyntax", "unsyntax"))

    def __init__(self, names: Names, shared: dict[Hashable, object]) -> None:
        super().__init__(names, shared)
        self.system = cast(ModuleSystem, names.system)
        self.reading = cast(ModuleReading, names.reading)
        self._visible: dict[Context, list[str]] = {}
        self._offers: dict[Context, list[Offer]] = {}
        self._scopes: dict[Scope, tuple[Context, dict[str, Known]]] = {}
        self._contexts: dict[Context, dict[str, Known]] = {}

    def table(self, source: Source) -> Mapping[str, Entry] | None:
        """All that a module exports, if the tables say."""
        raise NotImplementedError

    def unimported(self, key: str, offers: list[Offer]) -> Known:
        return Known(compiler.FREE)

    def is_standard(self, offer: Offer, key: str, link: Link) -> bool:
        """Whether a name that an installed or a project's module exports is the standard one."""
        raise NotImplementedError

    def _context(self, scope: Scope) -> tuple[Context, dict[str, Known]]:
        context = self.reading.context(scope)
        found = self._scopes[scope] = context, self._contexts.setdefault(context, {})
        return found

    def known(self, name: Occurrence) -> Known:
        binding = name.binding
        # A macro that is given `define` seldom defines it.
        if binding is not None and not (binding.is_guess and name.flags & records.SYNTAX):
            if binding.scope.is_module and self._is_shadowed(name, binding):
                return Known(compiler.UNKNOWN)
            found = self._locals.get(binding)
            if found is None:
                found = self.of_binding(binding)
                if found.nature == compiler.MACRO and not binding.is_guess:
                    found.needs_brackets = bool(_RULES.match(self.view.text, binding.form.start))
            return found
        scope = self.reading.import_scope(name)
        context, found_here = self._scopes.get(scope) or self._context(scope)
        found = found_here.get(name.key)
        if found is None:
            found = found_here[name.key] = self.imported(name.key, context)
        return found

    def offers(self, context: Context) -> list[Offer]:
        """The earlier shadow the later."""
        if context not in self._offers:
            here = Address(self.names.path, context.nesting)
            found = [self.offer(here, each) for each in context.imports[::-1]]
            for address in self.system.modules_around(here):
                for part in self.system.unit(address):
                    module = self.system.module(part)
                    if module is not None and part.path != here.path:
                        own = Transfer(DEFINED)
                        found.append(
                            Offer(
                                address, own, module.definitions, None, part, compiler.MACROS_UNSEEN
                            )
                        )
                    transfers = module.imports[::-1] if module else ()
                    found += [self.offer(part, each) for each in transfers]
            self._offers[context] = found
        return self._offers[context]

    def offer(self, importer: Address, transfer: Transfer) -> Offer:
        table = self.table(transfer.source)
        if table is not None:
            return Offer(importer, transfer, table, table, None, compiler.ALL_SEEN)
        home = self.system.source(importer, transfer.source)
        if home is None:
            return Offer(importer, transfer, (), None, None, compiler.LIBRARY_UNSEEN)
        if transfer.source.kind == "included":
            return Offer(importer, transfer, (), None, home, compiler.ALL_SEEN)
        if transfer.is_listed:
            return Offer(importer, transfer, (), None, home, compiler.ALL_SEEN)
        names, gap = self.system.exports(home)
        gap = gap or "macros" * bool(self._with_macros(home))
        unseen = compiler.LIBRARY_UNSEEN if "not found" in gap else compiler.MACROS_UNSEEN
        return Offer(importer, transfer, names, None, home, unseen if gap else compiler.ALL_SEEN)

    def _with_macros(self, home: Address) -> set[str]:
        """The files whose macros, or imported structures, may add to a module's exports."""
        cached = ("with macros", home)
        if cached not in self.shared:
            pending, found = [home], set()
            for address in pending:
                module = self.system.module(address)
                if module is None or self._has_macros(module):
                    found.add(address.path)
                for each in module.open_exports if module else ():
                    structures = (step.word for step in each.steps if step.kind == "struct")
                    if module and any(word not in module.definitions for word in structures):
                        found.add(address.path)
                    is_other = each.source not in (VISIBLE, DEFINED) and not self.table(each.source)
                    other = self.system.source(address, each.source) if is_other else None
                    pending += [other] if other and other not in pending else []
            self.shared[cached] = found
        return cast(set[str], self.shared[cached])

    def _has_macros(self, module: Module) -> bool:
        """At its top, or as its whole language."""
        standard = self.view.vocabulary.standard
        return any(
            head in module.definitions or not standard.get(head, "").startswith("function")
            for head in module.other_heads
        ) or any(each.source.is_language and not self.table(each.source) for each in module.imports)

    def imported(self, key: str, context: Context) -> Known:
        offers = self.offers(context)
        found: Known | None = None
        for offer in offers:
            steps, origin = offer.transfer.steps, key
            if steps:
                origin = (offer.transfer.origin(key) or ("",))[0]
            if origin in offer.names or (steps and origin and offer.transfer.is_listed):
                known = self._from(offer, key, origin)
                if found is not None and known is not found:
                    found = self.shadowing(found, known)
                found = found or known
        return found or self.unimported(key, offers)

    def shadowing(self, first: Known, second: Known) -> Known:
        """Of two imports of one name. The phase or the implementation may decide between them."""
        if first.nature != compiler.VALUE or second.nature != compiler.VALUE:
            return Known(compiler.UNKNOWN)
        return Known(compiler.VALUE)

    def _from(self, offer: Offer, key: str, origin: str) -> Known:
        if offer.table is not None:
            return self.of_entry(offer.table.get(origin), key, origin)
        cached = ("exported", offer.home, origin, key == origin, offer.transfer.source.kind)
        if cached not in self.shared or offer.home is None or offer.home.path == self.names.path:
            self.shared[cached] = self.linked(offer, key, origin)
        return cast(Known, self.shared[cached])

    def linked(self, offer: Offer, key: str, origin: str) -> Known:
        if offer.home is None or offer.transfer.source.sees_private:
            return Known(compiler.UNKNOWN)
        is_own = offer.transfer.source == DEFINED
        link = (self.system.defined if is_own else self.system.exported)(offer.home, origin)
        if not isinstance(link, Link) or link.assumption or not link.homes:
            return Known(compiler.UNKNOWN)
        if self.is_standard(offer, origin, link):
            return self.of_entry(STANDARD, key, origin)
        place = self.names.place_of(link.homes[0])
        nature = compiler.UNKNOWN if place.is_guess else nature_of(place.kind)
        found = Known(nature, None if link.homes[1:] else place)
        return cast(Known, self.shared.setdefault(("defined", link.identity), found))

    def of_entry(self, entry: Entry | None, key: str, origin: str) -> Known:
        """Equal meanings are one object."""
        cached: Hashable = (self.view.vocabulary.module_system, entry, origin, key == origin)
        if cached not in self.shared:
            self.shared[cached] = self._of_entry(entry, origin, key == origin)
        return cast(Known, self.shared[cached])

    def _of_entry(self, entry: Entry | None, key: str, is_spelt_so: bool) -> Known:
        vocabulary, is_standard = self.view.vocabulary, entry is STANDARD
        if is_standard:
            kind, _, written = vocabulary.standard.get(key, "macro").partition(" ")
            entry = Entry(kind, written)
        if entry is None:
            return Known(compiler.UNKNOWN)
        if entry.kind != "macro":
            return Known(compiler.VALUE, entry=entry)
        if not ((is_standard or entry is DESCRIBED) and is_spelt_so and vocabulary.is_syntax(key)):
            return Known(compiler.UNKNOWN)
        found = Known(compiler.FORM)
        found.needs_brackets = vocabulary.forms[key].is_exact or key in _AUXILIARY
        return found

    def header(self, view: View, place: Place) -> Header | None:
        return HeaderReader(view, self.guide.signature).header(place)

    def plainly_takes(self, known: Known, count: int) -> bool:
        place = known.place
        if place is None or place.is_generated:
            return (
                place is not None
                and count == 1
                and place.key[-1] != "!"
                and place.key[:5] != "make-"
            )
        text = self.view.text
        is_header = known.is_in_tree and text[place.start - 1] == "(" and place.kind == "function"
        parameters = _PLAIN_PARAMETERS.match(text, place.end) if is_header else None
        return parameters is not None and len(parameters[1].split()) == count

    def offers_at(self, name: Occurrence | None) -> list[Offer]:
        return self.offers(self.reading.context(name.scope if name else self.names.analysis.root))

    def may_be_shadowed(self, name: Occurrence | None) -> bool:
        return any(
            each.unseen == compiler.LIBRARY_UNSEEN
            and not each.transfer.is_listed
            and (not name or each.transfer.origin(name.key))
            for each in self.offers_at(name)
        )

    def may_differ(self, head: Occurrence) -> bool:
        return bool(self.variant) or self.may_be_shadowed(head)

    def unseen(self, name: Occurrence) -> int:
        offers = (each for each in self.offers_at(name) if each.transfer.origin(name.key))
        return max((each.unseen for each in offers), default=compiler.ALL_SEEN)

    def may_be_newer(self, name: Occurrence) -> bool:
        """The installed version of a library may be older than the one that the project uses."""
        is_like_an_export = bool(name.flags & records.HEAD) or "-" in name.key
        return is_like_an_export and any(
            each.home and not self.names.sources.holds(each.home.path)
            for each in self.offers_at(name)
            if each.transfer.origin(name.key)
        )

    def is_supplied(self, name: Occurrence, but: Span) -> bool:
        for offer in self.offers_at(name):
            origin = offer.transfer.origin(name.key) if offer.unseen and offer.home else None
            if origin and offer.home:
                paths = (self._with_macros(offer.home) | {offer.home.path}) - {self.names.path}
                if any(origin[0] in self._loose_words(path) for path in paths):
                    return True
        return False

    def _loose_words(self, path: str) -> frozenset[str]:
        """Those of a file that may become its exports."""
        cached = ("loose words", path)
        if cached not in self.shared:
            view = self.names.sources.view(path)
            found = (_words_to_export(view, form) for form in top_level(view)) if view else ()
            self.shared[cached] = frozenset(chain.from_iterable(found))
        return cast(frozenset[str], self.shared[cached])

    def is_settled(self, name: Occurrence, known: Known, count: int) -> bool:
        if known.entry is not None:
            return not self.may_be_shadowed(name)
        view, place = self.home(known), known.place
        if (
            view is None
            or place is None
            or (view.tree.internals.is_broken and view is not self.view)
        ):
            return False
        forms = forms_around(view, place.start)
        if any(view.head(each.node, each.start) == "cond-expand" for each in forms):
            return False
        if known.nature == compiler.MACRO:
            if not any(_RULES.match(view.text, each.start) for each in forms[-2:]):
                return False
        elif not all(each.is_exact for each in self.signatures(known)):
            return False
        is_local = name.binding is not None and not name.binding.scope.is_module
        if not is_local and name.binding is not None and self._is_also_imported(name):
            return False
        return not _is_rebound(view, place.key, is_local)

    def _is_shadowed(self, name: Occurrence, own: records.Binding) -> bool:
        """Whether an import between a use and its module's definition has the name."""
        if name.scope.module is own.scope and not self.reading.has_local_imports:
            return False
        meaning = self.names.meaning(name)
        return meaning is not None and all(p.path != self.names.path for p in meaning.places)

    def _is_also_imported(self, name: Occurrence) -> bool:
        """Code of another phase then means the import."""
        context = self.reading.context(name.scope)
        is_phased = any(each in self.view.text for each in self.phase_shifters | {"(for-"})
        return is_phased and self.imported(name.key, context).nature != compiler.FREE

    def visible(self, name: Occurrence) -> Iterable[str]:
        context = self.reading.context(name.scope)
        if context not in self._visible:
            offered = (each.transfer.offered(each.names) for each in self.offers(context))
            self._visible[context] = list(chain.from_iterable(offered))
        return self._visible[context]

    def imports(self) -> Iterator[Import]:
        if self._shares_scope:
            return
        passed_on = {each.source[1:3] for each in self._exports}
        for scope, reader in self.reading.readers.items():
            offers = self.offers(self.reading.context(scope))
            for span, source in reader.module_paths:
                own = [each for each in offers if each.transfer.source == source]
                if len(own) == 1 and source[1:3] not in passed_on and not source.is_language:
                    yield from self._unneeded(own[0], span, reader.mentions)

    @cached_property
    def _exports(self) -> list[Transfer]:
        return [each for reader in self.reading.readers.values() for each in reader.exports]

    @cached_property
    def _shares_scope(self) -> bool:
        """Whether code that is not in this text may use its imports."""
        here = Address(self.names.path)
        words = re.search(r"\((?:eval|include|load)\b|namespace|current-module", self.view.text)
        return bool(words) or self.system.host(here) != here or self.is_loose()

    def is_loose(self) -> bool:
        return False

    def _is_plain(self, span: Span) -> bool:
        """Whether the import is for the code of this phase, and for every implementation."""
        heads = [self.names.head(each) for each in forms_around(self.view, span[0])]
        return not any(each.startswith(("for", "cond-expand", "@", "module-ref")) for each in heads)

    def _unneeded(
        self, offer: Offer, span: Span, mentions: list[tuple[Placed, Transfer]]
    ) -> Iterator[Import]:
        transfer = offer.transfer
        if transfer.is_listed:
            offered = set(transfer.offered(()))
            for name, way in mentions:
                key = name.source(self.view.text)
                if way.source == transfer.source and key in offered and key[:2] != "#%":
                    yield Import((name.start, name.end), [key], lambda: not self._is_plain(span))
        elif offer.names and not offer.unseen:
            yield Import(
                span,
                transfer.offered(offer.names),
                lambda: not self._is_plain(span) or self.has_effect(offer),
            )

    def has_effect(self, offer: Offer) -> bool:
        """Whether loading it may do more than define names."""
        if any(key.startswith("#%") for key in offer.names):
            return True
        pending = [offer.home] if offer.home else []
        for address in pending:
            cached = ("has effect", address.path)
            if cached not in self.shared:
                self.shared[cached] = _runs_code(self.names.sources.view(address.path))
            module = self.system.module(address)
            if self.shared[cached] or module is None or len(pending) > _MOST_READ:
                return True
            for each in module.imports:
                if self.table(each.source) is None:
                    home = self.system.source(address, each.source)
                    if home is None:
                        return True
                    pending += [home] * (home not in pending)
        return False


def _words_to_export(view: View, form: Placed) -> list[str]:
    """All of a form that exports, and the outer words of a macro's use."""
    text = form.source(view.text)
    if "provide" in text or "export" in text:
        return _WORD.findall(text)
    described = view.vocabulary.forms.get(view.head(form.node, form.start))
    if described is not None and described.is_exact and described.defines in ("value", "macro"):
        return []
    outer = (inner for part in parts_of(form) for inner in parts_of(part) or [part])
    return [each.source(view.text) for each in outer if not each.node.children]


def _runs_code(view: View | None) -> bool:
    if view is None:
        return True
    for form in top_level(view):
        head = view.head(form.node, form.start)
        described = view.vocabulary.forms.get(head)
        if described is None or not (described.defines or "<imports" in described.grammar):
            return True
        if head in view.vocabulary.modules or described.defines == "method":
            return True
    return False


def _is_rebound(view: View, key: str, is_local: bool) -> bool:
    """Whether it is assigned, or has more than one definition."""
    name = rf"{re.escape(key)}[\s)\]]"
    if re.search(rf"(?:set!|set!-values\s+\([^()]*|fluid-let\s.*?)[\s(]{name}", view.text, re.S):
        return True
    return (
        not is_local and len(re.findall(rf"[(\[](?:def|struct)\S*\s+[(\[]*{name}", view.text)) > 1
    )
