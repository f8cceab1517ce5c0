"""What a Common Lisp compiler objects to. A file is judged if its package is known."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property, partial
from typing import ClassVar, cast

from lispread import Edit
from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis import compiler
from lispread_server.analysis.answers import Meaning
from lispread_server.analysis.common_lisp.declarations import USER, Context, LispReading
from lispread_server.analysis.common_lisp.features import Features
from lispread_server.analysis.common_lisp.guide import LispGuide
from lispread_server.analysis.common_lisp.packages import Packages, Symbol
from lispread_server.analysis.common_lisp.well_known import STANDARD, USED_BY_USER
from lispread_server.analysis.compiler import Compiler, Directives, Import, Known, places_of
from lispread_server.analysis.manuals import Entry
from lispread_server.analysis.names import Names
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.signatures import Signature
from lispread_server.analysis.view import Span, View

DIRECTIVE = re.compile(
    r"~(?:(?:[-+\d,]|'.)*+[:@]{0,2}(?:(?P<takes>(?i:[asdboxrcfegw$]))|(?P<idle>[%&~|\n()tT]))|)"
)
_ALSO_VARIABLES = ("*", "+", "-", "/")
# The libraries whose macros the vocabulary describes.
_DESCRIBED = ("alexandria", "bordeaux-threads", "sb-thread")
_ADDITIONS = ("method", "setter", "special")
# Unless it holds one of the signs after them, such a form makes no name that is not seen.
_PLAIN = frozenset("defun defmethod defgeneric defvar defparameter declaim in-package".split())
_SEEN_WHOLE = _PLAIN | {"defmacro", "defclass", "defstruct", "define-condition", "defpackage"}
_DEFINES_VARIABLE = re.compile(r"special$|def.*(?:var|param|const|glob|symbol)|(?:set|setq)$")
_MAKES_NAMES = re.compile(r"`|fdefinition|symbol-function|symbol-value|\((?:eval|set|compile)\s")
_AT_RUN_TIME = re.compile(r"\((?:\S+:)?(?:use-package|load|require|quickload|load-system|import)\s")
_EXPORTS = re.compile(
    r"[(@':](?!:?(?:export\s|use-reexport|reexport))[^\s()]*export|\(export\s+[^'\s]"
)
_SETF_FUNCTION = re.compile(r"\(def(?:un|method|generic)\s+\(setf\s+$")
_MOST_FILES = 40  # that spell a word, beyond which one of them is taken to supply it


class LispCompiler(Compiler):
    guide_class = LispGuide
    splicers = frozenset(("progn", "locally", "eval-when"))
    declarer = "declare"
    guards = frozenset(("handler-case", "handler-bind", "ignore-errors"))
    ignorers = frozenset(("defgeneric", "defmethod", "define-compiler-macro"))
    formats: ClassVar[dict[str, Directives]] = {
        "format": Directives(1, DIRECTIVE),
        **dict.fromkeys(("error", "warn"), Directives(0, DIRECTIVE)),
    }

    def __init__(self, names: Names, shared: dict[Hashable, object]) -> None:
        super().__init__(names, shared)
        self._packages = cast(Packages, names.system)
        self._reading = cast(LispReading, names.reading)

    def reads_file(self) -> bool:
        if self.names.path.endswith(".asd"):
            return False
        # Without `in-package`, a file of a larger program may be loaded into any package.
        return "(in-package" in self.text.replace("(cl:", "(") or not self._packages.own_packages()

    def _symbol(self, name: Occurrence) -> Symbol:
        return self._packages.read(name.key, self._reading.context(name.start))

    def known(self, name: Occurrence) -> Known:
        binding = name.binding
        if binding is not None and not binding.scope.is_module:
            return self.of_binding(binding)
        # With its package written out, it may still be the symbol of a local.
        local = name.scope.lookup(name.key, name.space) if name.flags & records.QUALIFIED else None
        if self.view.text.endswith("#:", 0, name.start) or (local and not local.scope.is_module):
            return Known(compiler.UNKNOWN)
        cached = name.key, name.space, self._reading.context(name.start)
        if cached not in self._globals:
            self._globals[cached] = self._global(name, cached[2])
        return self._globals[cached]

    def _global(self, name: Occurrence, context: Context) -> Known:
        packages, symbol = self._packages, self._symbol(name)
        if not packages.is_seen(packages.real_name(context.package, context.current)):
            return Known(compiler.UNKNOWN)
        is_standard = symbol.package == STANDARD or self._is_replaced_elsewhere(symbol)
        if is_standard and name.key in packages.standard:
            return self._standard(name)
        if symbol.package in _DESCRIBED and self.view.vocabulary.is_syntax(name.key):
            return Known(compiler.FORM if name.space == records.FUNCTIONS else compiler.UNKNOWN)
        homes = [each.definition for each in packages.homes(symbol)]
        if any(each.is_guess for each in homes):
            return Known(compiler.UNKNOWN)
        found = self.names.linked(
            Occurrence(name.key, name.start, name.end, name.scope, name.space, 0)
        )
        if isinstance(found, Meaning):
            return self._defined(found)
        is_importable = context.package == USER and any(
            name.key in packages.exports(each) for each in USED_BY_USER
        )
        return Known(compiler.UNKNOWN if is_importable or name.key == "it" else compiler.FREE)

    def _is_replaced_elsewhere(self, symbol: Symbol) -> bool:
        """Whether only other implementations get the project's own version of a standard name."""
        homes = self._packages.homes(symbol) if symbol.key in self._packages.standard else ()
        named = [
            each for home in homes for each in self._packages.symbols(home.path).names[symbol.key]
        ]
        return bool(named) and not any(each.is_likely for each in named)

    def _standard(self, name: Occurrence) -> Known:
        kind, _, written = self._packages.standard[name.key].partition(" ")
        if name.space == records.VALUES:
            is_variable = kind == "variable" or name.key in _ALSO_VARIABLES
            return Known(compiler.VALUE if is_variable else compiler.FREE)
        if self.view.vocabulary.is_syntax(name.key) and name.key != "satisfies":
            return Known(compiler.FORM)
        if name.key in ("call-next-method", "next-method-p"):
            return Known(compiler.VALUE)
        if kind == "function":
            return Known(compiler.VALUE, entry=Entry(kind, written))
        return Known(compiler.UNKNOWN if kind == "macro" else compiler.FREE)

    def _defined(self, meaning: Meaning) -> Known:
        places = meaning.places
        if meaning.assumption or not places:
            return Known(compiler.UNKNOWN)
        natures = {compiler.nature_of(each.kind) for each in places if each.kind != "setter"}
        if len(natures) != 1:
            return Known(compiler.UNKNOWN)
        first, *others = (each for each in places if each.kind != "setter")
        found = Known(natures.pop(), first)
        found.rivals = tuple(each for each in others if each.kind not in _ADDITIONS)[:_MOST_FILES]
        return cast(Known, self.shared.setdefault((meaning.identity, places), found))

    def is_settled(self, name: Occurrence, known: Known, count: int) -> bool:
        if not all(each.is_exact for each in self.signatures(known)):
            return False
        view = self.home(known)
        if view is None or known.place is None:
            return known.entry is not None
        if not Features(view).reads(known.place.start):
            return False
        return view is self.view or not (view.tree.internals.is_broken or view.tree.doubts)

    def place_signatures(self, name: Occurrence, known: Known) -> tuple[Signature, ...]:
        meaning = None if known.entry else self.names.meaning(name)
        found: list[Signature] = []
        for place in meaning.places if meaning else ():
            view = self.names.sources.view(place.path)
            if view is None:
                return ()
            before = view.folded_text()[max(place.start - 40, 0) : place.start]
            own = self.signatures(Known(compiler.VALUE, place))
            if place.kind == "setter":
                if not own or not _SETF_FUNCTION.search(before) or not own[0].is_exact:
                    return ()
                found += [each._replace(parameters=each.parameters[1:]) for each in own]
            elif place.is_generated or before.rstrip().endswith(":accessor"):
                found += own
        return tuple(found) or super().place_signatures(name, known)

    def may_be_called(self, form: Placed) -> bool:
        return self.names.head(form) == "lambda"

    def objects_to(self, fault: str, name: Occurrence | None = None) -> bool:
        return fault.endswith(" call")

    @cached_property
    def _declared_special(self) -> set[str]:
        return {
            each.key for each in self.names.analysis.occurrences if each.flags & records.SPECIAL
        }

    def unseen(self, name: Occurrence) -> int:
        symbol, context = self._symbol(name), self._reading.context(name.start)
        if name.space == records.VALUES and name.key in self._declared_special:
            return compiler.LIBRARY_UNSEEN  # any caller may bind it
        if symbol.package == STANDARD:
            return compiler.ALL_SEEN
        if context.package == USER:
            is_open = _AT_RUN_TIME.search(self.text)
            return compiler.LIBRARY_UNSEEN if is_open else compiler.MACROS_UNSEEN
        is_own = any(part.is_defined for part in self._packages.own_parts(symbol.package))
        if not is_own or self._packages.gap(symbol.package):
            return compiler.LIBRARY_UNSEEN
        # Another package may be filled from outside Lisp, as an implementation's own is.
        is_foreign = self.is_partial or name.flags & records.QUALIFIED
        return compiler.MACROS_UNSEEN if is_foreign else compiler.ALL_SEEN

    def may_be_newer(self, name: Occurrence) -> bool:
        """Or a library's may, or a macro may make it from a part that its use spells."""
        key = name.key
        if (_is_plain_variable(name) and key.count("-") < 2) or key in self._packages.standard:
            return False
        used = self._packages.used_by(self._symbol(name).package)
        if key[0] == "%" or any(e != STANDARD and not self._packages.own_parts(e) for e in used):
            return True
        words = re.split(r"(?<=.)[-.](?=.)", key.strip("*+%"))
        spans = [(a, b) for a in range(len(words)) for b in range(a + 1, len(words) + 1)]
        parts = {"-".join(words[a:b]) for a, b in spans} | {key.removesuffix("p")}
        return any(self._is_spelt_loosely(each, (0, 0)) for each in parts - {key, ""})

    def is_supplied(self, name: Occurrence, but: Span) -> bool:
        if self._symbol(name).package == STANDARD:
            return False
        return self._is_spelt_loosely(name.key, but, _is_plain_variable(name))

    def _is_spelt_loosely(self, word: str, but: Span, as_variable: bool = False) -> bool:
        files = self._packages.files
        paths = {*files.mentioning(f" {word} "), *files.mentioning(f":{word} ")} - {self.names.path}
        if len(paths) > _MOST_FILES:
            return True
        views = (self.names.sources.view(path) for path in paths)
        others = (each for each in views if each and each.vocabulary.has_packages)
        if _spells(self.view, word, but, as_variable):
            return True
        return any(_spells(view, word, (0, 0), as_variable) for view in others)

    def may_be_special(self, name: Occurrence) -> bool:
        is_plain = name.key[0].isalpha() and not name.flags & records.QUALIFIED
        homes = self._packages.homes(self._symbol(name))
        is_global = any(each.definition.space == records.VALUES for each in homes)
        return name.space == records.VALUES and (is_global or not is_plain)

    def visible(self, name: Occurrence) -> Iterable[str]:
        wanted = ("variable",) if name.space == records.VALUES else ("function", "macro")
        standard = (
            key for key, about in self._packages.standard.items() if about.startswith(wanted)
        )
        words = [self.declarer] if name.space == records.FUNCTIONS else []
        return [*self.names.visible(name).kinds, *standard, *words]

    def imports_for(self, name: Occurrence) -> list[tuple[str, Edit]]:
        if name.flags & records.QUALIFIED:
            return []
        packages = self._packages
        return [
            (each, Edit(name.start, name.start, f"{each}:"))
            for each in packages.own_packages()
            if name.key in packages.exports(each) and each != self._symbol(name).package
            if any(h.definition.space == name.space for h in packages.homes(Symbol(each, name.key)))
        ]

    def not_exported(self) -> Iterator[tuple[Occurrence, str, Iterable[str]]]:
        packages = self._packages
        for name in self.names.analysis.occurrences:
            context = self._reading.context(name.start) if name.flags & records.QUALIFIED else None
            if (
                context is None
                or not context.is_external
                or context.package in ("", "#", "keyword")
            ):
                continue
            package = packages.real_name(context.package, context.current)
            exports = packages.exports(package)
            if name.key not in exports and self._is_whole(package, name, context):
                around = path_to(self.view.root, name.start)
                if not any(
                    each.node.kind in (kinds.CONDITIONAL, kinds.SUPPRESSED) for each in around
                ):
                    yield name, package, exports

    def _is_whole(self, package: str, name: Occurrence, context: Context) -> bool:
        packages = self._packages
        if "|" in name.key or "\\" in name.key or not packages.is_seen(context.current):
            return False
        if package == STANDARD:
            return True
        parts = packages.own_parts(package)
        if self.is_partial or not any(each.is_defined for each in parts):
            return False
        if any(p.gap or p.passes_on for p in parts):
            return False
        homes = packages.homes(packages.symbol(package, name.key))
        is_plain = bool(homes) and not any(each.definition.is_guess for each in homes)
        return not self._exports_by_macro and (
            is_plain or not self.is_supplied(name, self._top(name))
        )

    def _top(self, name: Occurrence) -> Span:
        form = path_to(self.view.root, name.start)[1]
        return form.start, form.end

    @cached_property
    def _exports_by_macro(self) -> bool:
        if "exports by macro" not in self.shared:
            views = map(self.names.sources.view, self._packages.files.mentioning("export"))
            found = any(view and _EXPORTS.search(view.folded_text()) for view in views)
            self.shared["exports by macro"] = found
        return bool(self.shared["exports by macro"])

    def imports(self) -> Iterator[Import]:
        """What `:import-from` lists, if the package is used in this file alone."""
        for site in self._reading.mentions:
            forms = forms_around(self.view, site.start)
            option = parts_of(forms[-1])[0].source(self.text) if forms[1:] else ""
            if option == ":import-from" and not self.is_partial:
                key = site.reference.key
                yield Import((site.start, site.end), [key], partial(self._is_spelt_elsewhere, key))

    def _is_spelt_elsewhere(self, key: str) -> bool:
        """Whether another file spells it, or a macro may."""
        paths = self._packages.files.mentioning(key)
        is_elsewhere = any(path != self.names.path for path in paths)
        return is_elsewhere or not self.names.sources.holds(self.names.path)


def _is_plain_variable(name: Occurrence) -> bool:
    """A global variable is seldom named without a mark, and then by a form that shows it."""
    return name.space == records.VALUES and name.key[0].isalpha() and not name.flags & records.INERT


def _spells(view: View, word: str, but: Span, as_variable: bool) -> bool:
    """Whether the word stands where a macro or a call may make a name of it."""
    text = view.folded_text()
    for end in places_of(word, text):
        around = path_to(view.root, end - 1)
        if around[-1].node.kind in kinds.COMMENTS or but[0] < end <= but[1]:
            continue
        form = around[1]
        if as_variable:
            lists = [each for each in around if each.node.kind == kinds.LIST]
            heads = [view.head(each.node, each.start) for each in lists]
            inner = [each for each in heads if each not in LispCompiler.splicers]
            is_unknown = bool(inner) and inner[0] not in _SEEN_WHOLE and len(inner) < 4
            if is_unknown or (heads and _DEFINES_VARIABLE.match(heads[-1])):
                return True
            continue
        if view.head(form.node, form.start) not in _PLAIN:
            return True
        if _MAKES_NAMES.search(text, form.start, form.end):
            return True
    return False
