"""What Guile objects to, and in a file for another Scheme, what all of them do."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from functools import cache, cached_property
from typing import ClassVar, cast

from lispread import Edit
from lispread_server.analysis import compiler
from lispread_server.analysis.common_lisp.compiler import DIRECTIVE
from lispread_server.analysis.compiler import Directives, Known
from lispread_server.analysis.manuals import Entry
from lispread_server.analysis.modules.compiler import STANDARD, ModuleCompiler, Offer
from lispread_server.analysis.modules.linking import Address
from lispread_server.analysis.modules.transfers import Source, Transfer
from lispread_server.analysis.names import Names
from lispread_server.analysis.scheme.guide import SchemeGuide
from lispread_server.analysis.scheme.libraries import Libraries
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import top_level
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.summaries import Link
from lispread_server.analysis.view import Span

_REPORTED = re.compile(
    r"rnrs\b.*|scheme( (base|case-lambda|char|complex|cxr|eval|file|inexact|lazy|load|read|repl"
    r"|process-context|time|write|r5rs))?"
)
# Where the forms that are in no report come from.
_HOMES = {
    "ice-9 match": "match match-lambda match-lambda* match-let match-let* match-letrec",
    "ice-9 receive": "receive",
    "srfi srfi-8": "receive",
    "ice-9 and-let-star": "and-let*",
    "srfi srfi-2": "and-let*",
    "srfi srfi-9": "define-record-type",
    "srfi srfi-11": "let-values let*-values",
    "srfi srfi-16": "case-lambda",
    "srfi srfi-34": "guard",
    "srfi srfi-39": "parameterize",
    "ice-9 optargs": "lambda* define* define*-public",
    "oop goops": "define-method define-class",
}
_USUAL_IMPORTS = (
    "srfi/srfi-1 srfi/srfi-9 srfi/srfi-11 srfi/srfi-26 ice-9/match ice-9/receive ice-9/rdelim"
    " ice-9/regex ice-9/popen ice-9/ftw ice-9/pretty-print ice-9/textual-ports"
)
_WRAPPERS = ("define-library", "library", "import", "export", "begin", "cond-expand", "include")
_AT_RUN_TIME = re.compile(
    r"\((?:load-extension|dynamic-call|dynamic-link|module-(?:define!|use|add!)|primitive-load|eval"
    r"|set-current-module|set-module-|beautify-user-module|require|use-syntax|read-set!)|#:pure"
)
_OTHER_LANGUAGE = re.compile(r"\((?:module|texmacs-module|tm-define|def|provide)\s|[\w\s]::|\s@\(")
# No Scheme lets these take more than the reports say.
_FIXED = re.compile(r"c[ad]{1,4}r|cons|not|length|(?:null|pair|list|number|symbol|string|zero)\?")
# Nor these fewer.
_NEEDY = """map for-each apply assoc assq assv member memq memv reverse list-ref list-tail
    vector-ref vector-set! vector-length string-ref string-length substring set-car! set-cdr!
    quotient remainder modulo expt sqrt abs display write number->string
    string->symbol""".split()


@cache
def _reported() -> dict[str, Entry]:
    return dict.fromkeys(SchemeGuide.manual.standard_names(), STANDARD)


class SchemeCompiler(ModuleCompiler):
    guide_class = SchemeGuide
    keywords_end_optionals = True
    splicers = frozenset(("begin", "eval-when", "let-syntax", "letrec-syntax"))
    open_books = frozenset(
        """define-module use-modules import export export! export-syntax re-export include
        define-syntax-parameter define-macro defmacro test-assert test-equal test-eqv test-eq
        test-error test-group assert syntax-parameterize fluid-let @ @@""".split()
    )
    guards = frozenset(("guard", "catch", "false-if-exception", "with-exception-handler"))
    phase_shifters = frozenset()
    ignorers = frozenset(("define-method",))
    formats: ClassVar[dict[str, Directives]] = dict.fromkeys(
        ("format", "simple-format"), Directives(1, DIRECTIVE)
    )

    def __init__(self, names: Names, shared: dict[Hashable, object]) -> None:
        super().__init__(names, shared)
        self._guide = cast(SchemeGuide, self.guide)
        self._is_guile = cast(Libraries, names.system).is_for_guile(names.path)
        # A script may be loaded into a module that has extended the forms.
        self.variant = "" if self._is_guile and not self._is_script else "some Schemes"

    def reads_file(self) -> bool:
        """Other languages share the suffixes, and some of the forms. So do files of data."""
        heads = (self.names.head(each) for each in top_level(self.view))
        known = self.view.vocabulary
        is_code = any(each in known.forms or each in known.standard for each in heads)
        return self._is_guile or (is_code and not _OTHER_LANGUAGE.search(self.text))

    @cached_property
    def _is_script(self) -> bool:
        module = self.system.module(self.system.host(Address(self.names.path)))
        return module is None or module.is_script

    def table(self, source: Source) -> Mapping[str, Entry] | None:
        if source.kind != "library":
            return None
        if self._is_guile and source.name == "guile":
            return self._core
        if _REPORTED.fullmatch(source.name):
            return _reported()
        if self._is_guile and self.system.source(Address(self.names.path), source) is None:
            return self._library(source)
        return None

    def _library(self, source: Source) -> dict[str, Entry] | None:
        """Guile's, where none is installed."""
        own = _HOMES.get(source.name, "").split()
        return (self._guide.table(source) | dict.fromkeys(own, STANDARD)) or None

    @cached_property
    def _core(self) -> dict[str, Entry]:
        if "Guile's core" not in self.shared:
            core, forms = self._guide.core(), self.view.vocabulary.forms
            own = (key for key, each in core.items() if each.kind == "macro" and key in forms)
            self.shared["Guile's core"] = core | dict.fromkeys([*own, "else", "=>"], STANDARD)
        return cast(dict[str, Entry], self.shared["Guile's core"])

    def is_standard(self, offer: Offer, key: str, link: Link) -> bool:
        home = self.system.module(Address(link.homes[0][0]))
        names = (offer.transfer.source.name, home.name if home else "")
        return any(key in _HOMES.get(each, "").split() for each in names)

    def linked(self, offer: Offer, key: str, origin: str) -> Known:
        """One of Guile's modules may pass on a name of the core, or have it from C."""
        found = super().linked(offer, key, origin)
        source = offer.transfer.source
        if found.nature != compiler.UNKNOWN or not (
            self._is_guile and self.system.is_standard(source)
        ):
            return found
        own = self._guide.table(source).get(origin)
        is_function = own is not None and own.kind != "macro"
        return self.of_entry(own if is_function else self._core.get(origin), key, origin)

    def shadowing(self, first: Known, second: Known) -> Known:
        if first.entry is not None and second.entry is not None:
            return first
        is_form = first.nature == compiler.FORM
        return (
            first
            if is_form and second.nature == compiler.FORM
            else super().shadowing(first, second)
        )

    def unimported(self, key: str, offers: list[Offer]) -> Known:
        if self._is_script and self.system.files.defining(key):
            return Known(compiler.UNKNOWN)
        table = self._core if self._is_guile else _reported()
        if key in table or key in _WRAPPERS:
            return self.of_entry(table.get(key, STANDARD), key, key)
        if key == "next-method":
            return Known(compiler.VALUE)
        is_keyword = ":" in (key[0], key[-1])
        return Known(compiler.UNKNOWN if is_keyword or key in ("_", "...") else compiler.FREE)

    def objects_to(self, fault: str, name: Occurrence | None = None) -> bool:
        if fault.endswith(" call"):  # elsewhere a string, a vector or a regexp may be applied
            return fault == "number call" or self._is_guile
        if fault == "redefinition" and name is not None and name.scope.is_module:
            return False
        is_own = name is not None and name.binding is not None
        return self._is_guile and (is_own or not self.may_be_shadowed(name))

    def is_settled(self, name: Occurrence, known: Known, count: int) -> bool:
        if known.entry is not None and not self._is_guile:
            is_short = count < min(each.least for each in self.signatures(known))
            if not (_FIXED.fullmatch(name.key) or (is_short and name.key in _NEEDY)):
                return False
        home = None if self._is_guile else self.home(known)
        if home is not None and ("(define* " in home.text or "(lambda* " in home.text):
            return False  # in s7, all the parameters of those are optional
        if known.entry is not None and name.key.startswith("current-"):
            return False  # a parameter, which can also be given a value
        if known.entry is not None and re.search(rf"\(set!\s+{re.escape(name.key)}\s", self.text):
            return False
        return super().is_settled(name, known, count)

    def unseen(self, name: Occurrence) -> int:
        if self._is_script and "(load" in self.text:
            return compiler.LIBRARY_UNSEEN
        is_whole = not self._is_script or bool(self.offers_at(name) and not self._is_guile)
        found = [compiler.ALL_SEEN if is_whole and not self._binds_late else compiler.MACROS_UNSEEN]
        found += (each.unseen for each in self.offers_at(name) if each.transfer.origin(name.key))
        return max(found)

    def offer(self, importer: Address, transfer: Transfer) -> Offer:
        """Some of Guile's own modules are made by its core, and have no file."""
        found = super().offer(importer, transfer)
        is_built_in = found.unseen and self._is_guile and self.system.is_standard(transfer.source)
        return found._replace(unseen=compiler.MACROS_UNSEEN) if is_built_in else found

    @cached_property
    def _binds_late(self) -> bool:
        return bool(_AT_RUN_TIME.search(self.text))

    def may_be_newer(self, name: Occurrence) -> bool:
        """Or the program that embeds Guile may define it, in which case other files use it too."""
        key = name.key
        if not name.flags & records.HEAD and key.isalpha() and self._is_guile:
            return False  # one word, as a variable, is what a local is like
        others = [
            path for path in self.system.files.mentioning(f" {key} ") if path != self.names.path
        ]
        return bool(others) or ":" in key or key.startswith("%") or super().may_be_newer(name)

    def is_supplied(self, name: Occurrence, but: Span) -> bool:
        is_elsewhere = not self._is_guile and name.key in SchemeGuide.manual.library("guile")
        return is_elsewhere or super().is_supplied(name, but)

    def is_loose(self) -> bool:
        """A macro without hygiene uses the names of the file that uses it."""
        return self._is_script or bool(re.search(r"#~|\(define-macro|\(defmacro", self.text))

    def visible(self, name: Occurrence) -> Iterable[str]:
        return [*super().visible(name), *(self._core if self._is_guile else _reported())]

    def imports_for(self, name: Occurrence) -> list[tuple[str, Edit]]:
        headers = [
            each for each in top_level(self.view) if self.names.head(each) == "define-module"
        ]
        for library in _USUAL_IMPORTS.split() if self._is_guile and headers else ():
            if name.key in SchemeGuide.manual.library(library):
                module, at = f"({library.replace('/', ' ')})", headers[0].end - 1
                return [(module, Edit(at, at, f"\n  #:use-module {module}"))]
        return []
