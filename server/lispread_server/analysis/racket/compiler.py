"""What Racket objects to. Only modules in the languages of the tables are judged."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import ClassVar

from lispread import Edit
from lispread.tooling import Placed, line_end
from lispread_server.analysis import compiler
from lispread_server.analysis.compiler import Directives, Known
from lispread_server.analysis.manuals import Entry
from lispread_server.analysis.modules.compiler import STANDARD, ModuleCompiler, Offer
from lispread_server.analysis.modules.declarations import Context
from lispread_server.analysis.modules.transfers import Source, Transfer
from lispread_server.analysis.racket.declarations import language_of
from lispread_server.analysis.racket.exports import exporting, exports_of
from lispread_server.analysis.racket.guide import RacketGuide
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.records import Occurrence, Scope
from lispread_server.analysis.summaries import Link
from lispread_server.analysis.view import View

_IMPLICIT = ("#%app", "#%top", "#%datum", "#%module-begin")
_CORE = ("define", "if", "cond", "let", "let*", "let-values", "lambda", "when", "unless")
_DIRECTIVE = re.compile(r"~(?:(?P<takes>\.?[asvASV]|[ecboxECBOX])|(?P<idle>[n%~\s])|)")
_RACKET = Transfer(Source("collection", "racket"))
_LANG = re.compile(r"(?m)^#lang ")
# In the tables, but each with releases and new names of its own.
_PACKAGED = re.compile(r"(?:racket|scheme)/(?:gui|draw|snip)|mred|framework|pict|2htdp|scribble")
_WORDS = re.compile(r"[a-z]+")
_FEWEST_IN_A_FAMILY = 3
# Of releases after that of the tables, and in no family of older names.
_LATER = ("treelist", "black-box", "unreachable", "stencil", "λ", "equal-always", "alw")


class RacketCompiler(ModuleCompiler):
    guide_class = RacketGuide
    unbound_severity = "error"
    splicers = frozenset(("begin", "begin-for-syntax"))
    open_books = frozenset(
        """provide/contract #%provide #%require local-require include lazy-require require/expose
        define-syntax-class define-splicing-syntax-class define-syntax-parameter
        define-sequence-syntax define-match-expander define-simple-macro define-syntax-parse-rule
        define-syntax-parser define-runtime-path define-runtime-module-path-index
        define-namespace-anchor define-local-member-name define-signature define/generic
        define/syntax-parse test-case test-suite define-test-suite command-line init init-field
        field inherit inherit-field init-rest public private override augment abstract super inner
        set-field! get-field send/apply syntax-parameterize super-instantiate""".split()
    )
    guards = frozenset(("with-handlers", "with-handlers*", "call-with-exception-handler"))
    phase_shifters = frozenset(
        ("begin-for-syntax", "define-for-syntax", "define-values-for-syntax")
    )
    formats: ClassVar[dict[str, Directives]] = {
        **dict.fromkeys(("format", "printf", "eprintf"), Directives(0, _DIRECTIVE)),
        "fprintf": Directives(1, _DIRECTIVE),
    }

    def table(self, source: Source) -> Mapping[str, Entry] | None:
        if source.kind == "sibling" and source.name.startswith("#%"):
            return exports_of(source.name)
        if source.kind not in ("collection", "language") or source.submodules:
            return None
        if source.kind == "language" and source.name.startswith("scribble/"):
            return None  # its reader names another module
        return exports_of(source.name.removesuffix(".rkt"))

    def is_standard(self, offer: Offer, key: str, link: Link) -> bool:
        if key not in self.view.vocabulary.standard and key not in _IMPLICIT:
            return False
        return self.system.offers(offer.importer, _RACKET, key).identity == link.identity

    def linked(self, offer: Offer, key: str, origin: str) -> Known:
        """A primitive has no source to lead to."""
        found = super().linked(offer, key, origin)
        kind = self.view.vocabulary.standard.get(origin, "")
        if (
            found.nature != compiler.UNKNOWN
            or offer.home is None
            or not (kind or origin in _IMPLICIT)
        ):
            return found
        is_primitive = not any(
            isinstance(link, Link) and not self.names.place_of(link.homes[0]).is_guess
            for link in (
                self.system.exported(offer.home, origin),
                self.system.offers(offer.importer, _RACKET, origin),
            )
        )
        return self.of_entry(STANDARD, key, origin) if is_primitive else found

    def _reads(self, module: Scope) -> bool:
        context = self.reading.context(module)
        languages = [each for each in self.offers(context) if each.transfer.source.is_language]
        table = languages[0].table if languages else None
        if table is None or any(table.get(key) is not STANDARD for key in _IMPLICIT):
            return False
        if any(each.key in _IMPLICIT[:-1] for each in self.names.analysis.bindings):
            return False
        return all(
            self.imported(key, context) is self.of_entry(STANDARD, key, key)
            for key in _IMPLICIT[:-1]  # only the language's own `#%module-begin` counts
        )

    def _is_wrapped(self) -> bool:
        root = self.names.analysis.root
        return not self.offers(Context(())) and bool(root.submodules) and not root.names

    @staticmethod
    def may_read(view: View) -> bool:
        language, top = language_of(view), view.root.form
        if top is None or top.inner.prose:
            return False
        return "(module " in view.text if language is None else bool(exports_of(language[0].name))

    def reads_file(self) -> bool:
        return self._is_wrapped() or self._reads(self.names.analysis.root)

    def body(self) -> list[Placed]:
        """After `#lang s-exp`, the language is the first datum."""
        language = language_of(self.view)
        return [each for each in super().body() if not language or each.end > language[1][1]]

    def reads_inner(self, head: Occurrence, name: Placed) -> bool:
        inner = (head.scope.module.submodules or {}).get(name.source(self.view.text))
        return inner is not None and self._reads(inner)

    def unimported(self, key: str, offers: list[Offer]) -> Known:
        if offers:
            return Known(compiler.FREE)
        return self.of_entry(STANDARD if key == "module" else None, key, key)

    def objects_to(self, fault: str, name: Occurrence | None = None) -> bool:
        # A library that was not found may have its own `#%app`, or give a word a meaning.
        is_of_calls = fault.endswith(" call") or fault in ("empty list", "syntax as value")
        is_core = name is not None and name.key in _CORE
        return is_core or not (is_of_calls and self.may_be_shadowed(name))

    def unseen(self, name: Occurrence) -> int:
        """A unit's signature may hold any name."""
        has_units = "define-values/invoke-unit" in self.view.text
        if has_units:
            return compiler.LIBRARY_UNSEEN
        offers = (each for each in self.offers_at(name) if each.transfer.origin(name.key))
        return max(map(_unseen_of, offers), default=compiler.ALL_SEEN)

    def may_be_newer(self, name: Occurrence) -> bool:
        key = name.key
        words = _WORDS.findall(key)
        if super().may_be_newer(name):
            return True
        if bool(name.flags & records.HEAD or not key.isalpha()) and any(
            each.table and _PACKAGED.match(each.transfer.source.name)
            for each in self.offers_at(name)
            if each.transfer.origin(key)
        ):
            return True
        if any(each in key for each in _LATER) or key.startswith(("#%", "fl", "fx", "unsafe-")):
            return True
        kin = (each for each in self.view.vocabulary.standard if each.startswith(words[0]))
        family = (each for each in kin if each[len(words[0]) :][:1] in ("-", "/", "*", ":"))
        is_compound = bool(words) and key.rstrip("?!") != words[0] and key.startswith(words[0])
        return is_compound and len(list(family)) >= _FEWEST_IN_A_FAMILY

    def has_effect(self, offer: Offer) -> bool:
        return bool(_PACKAGED.match(offer.transfer.source.name)) or super().has_effect(offer)

    def imports_for(self, name: Occurrence) -> list[tuple[str, Edit]]:
        header = _LANG.search(self.view.text)
        modules = [each for each in exporting(name.key) if not each.startswith(("#%", "scheme"))]
        if header is None or not modules or "racket/base" in modules:
            return []
        at = line_end(self.view.text, header.start())
        return [(modules[0], Edit(at, at, f"\n(require {modules[0]})"))]


def _unseen_of(offer: Offer) -> int:
    """A `require` form with no argument names no library, so it is a macro of the project."""
    source = offer.transfer.source
    is_macro = source.kind == "unreadable" and " " not in source.name
    return compiler.MACROS_UNSEEN if is_macro else offer.unseen
