"""The rules of spelling that Racket and Scheme share."""

from __future__ import annotations

import os
import re
from collections.abc import Hashable, Iterator
from typing import cast

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.answers import Unknown
from lispread_server.analysis.expanders import check_hygiene, names_in_expanders
from lispread_server.analysis.macros import Macros
from lispread_server.analysis.modules.declarations import Module
from lispread_server.analysis.modules.linking import Address, ModuleSystem
from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.spelling import (
    OTHER,
    RefusedError,
    Spelling,
    Subject,
    Verdict,
    doubtful,
    where,
)
from lispread_server.analysis.summaries import Link
from lispread_server.analysis.view import Span

_UNHYGIENIC = ("define-macro", "defmacro")
_QUOTING_CODE = (*_UNHYGIENIC, "datum->syntax", "-macro-transformer")
_QUOTES = (kinds.QUOTE, kinds.QUASIQUOTE)
_REPEATS = re.compile(r"\s+\(?\.\.\.")
_ERRORS = re.compile(r"error|^raise|violation|^assert")  # each takes the caller's name, to print


class ModuleSpelling(Spelling):
    builders: tuple[str, ...] = ("string->symbol", "symbol-append", "format-id", "format-symbol")
    lookups: tuple[str, ...] = ()  # the functions that take a symbol for the name of a variable

    def module_words(self, system: ModuleSystem, path: str) -> set[str]:
        """One of which a file holds, if it imports a module of this file."""
        return {os.path.splitext(os.path.basename(path))[0]}

    def cautions(self, subject: Subject) -> Iterator[str]:
        home = subject.home
        if subject.binding.kind == "pattern":
            _check_template(subject)
        if not subject.is_lexical and home.system.is_shared(home.path, subject.key):
            if subject.new_key in home.view.vocabulary.standard:
                raise RefusedError(f"`{subject.new_key}` is a standard name")
            modules = cast(ModuleSystem, home.system).modules(home.path).values()
            if any(each.has_unknown_export and each.open_exports for each in modules):
                yield "a form that is not known picks the exports, and may go by their spelling"
            for name, importer, _ in self._rivals(home, subject.meaning.identity, subject.key):
                if name:
                    yield f"{importer} also imports another `{name}`"

    def check_uses(self, file: Names, uses: list[Use], subject: Subject) -> None:
        names = [use.occurrence for use in uses if use.occurrence is not None]
        if subject.is_lexical and any(word in file.view.text for word in _UNHYGIENIC):
            check_hygiene(file, names, subject)

    def judge_name(self, file: Names, use: Use, subject: Subject) -> Verdict:
        name, meaning = use.occurrence, use.meaning
        if subject.is_lexical:
            is_open = name is not None and _may_be_local(file, name, subject)
            return doubtful("nothing that is known binds it there") if is_open else OTHER
        if use.key != subject.key and use.key.removesuffix(subject.key) not in _prefixes(file):
            return OTHER
        if meaning is not None and not meaning.is_guess:
            is_shared = not meaning.is_alias and set(meaning.places) & set(subject.meaning.places)
            return doubtful("its file is included in several") if is_shared else OTHER
        if subject.kind == "field":
            return self._judge_field(file, name, subject) if name else OTHER
        if name is not None and name.flags & records.INERT:
            return self._judge_data(file, name, subject)
        if meaning is not None:
            is_near = file.path == subject.home.path or self._names_home(file, subject)
            return doubtful("a macro that is not known may define or use it") if is_near else OTHER
        if subject.key in file.view.vocabulary.standard and file.path != subject.home.path:
            return OTHER
        answer = file.answer(name) if name else use.answer
        if file.path == subject.home.path or self._names_home(file, subject):
            return doubtful("nothing that is known binds it there")
        is_open = isinstance(answer, Unknown) and not answer.is_foreign
        is_open &= isinstance(use.answer, Unknown) and not use.answer.is_foreign
        return doubtful(cast(Unknown, answer).reason) if is_open else OTHER

    def _names_home(self, file: Names, subject: Subject) -> bool:
        """Whether the file names the subject's module anywhere but in an import that we read."""
        words = self.module_words(cast(ModuleSystem, file.system), subject.home.path)
        spelt = rf"""[/" (](?:{"|".join(map(re.escape, words))})(?:\.\w+"|[)\]])"""
        known = [span for span, _ in file.reading.module_paths]
        for match in re.finditer(spelt, file.view.text):
            token = path_to(file.view.root, match.start() + 1)[-1]
            is_path = token.node.kind == kinds.STRING or (
                token.node.kind == kinds.SYMBOL and self.is_module_name(file, token)
            )
            if is_path and not any(start <= token.start < end for start, end in known):
                return True
        return False

    def is_module_name(self, file: Names, token: Placed) -> bool:
        return "/" in token.source(file.view.text)

    def _judge_field(self, file: Names, name: Occurrence, subject: Subject) -> Verdict:
        """A macro may take a field by its name."""
        stems = {
            each.stem.key
            for each in subject.home.analysis.bindings
            if each.field is subject.binding and each.stem
        }
        form = forms_around(file.view, name.start)[-1:]
        is_clause = bool(form) and form[-1].start + 1 == name.start
        is_named = name.flags & records.LABEL or _is_under_quote(file, name) or file.kind(name)
        is_word = name.flags & records.INERT and not (is_clause or name.flags & records.QUOTED)
        is_open = not (is_named or is_word) and any(each in file.view.text for each in stems)
        is_near = bool(name.owner) or is_open
        return doubtful("the field may also be named there") if is_near else OTHER

    def _judge_data(self, file: Names, name: Occurrence, subject: Subject) -> Verdict:
        forms = forms_around(file.view, name.start)
        if name.flags & records.QUOTED:
            is_for_error = bool(forms) and _ERRORS.search(file.head(forms[-1])) is not None
            if is_for_error:
                return OTHER
            if any(word in file.view.text for word in _QUOTING_CODE) and _is_like_code(file, name):
                return doubtful("it is quoted, and a macro there may make code of it")
            if self._looks_up(file, subject):
                return doubtful("it is quoted, and code there finds names at run time")
            heads = filter(None, map(Macros(file).head, forms[::-1]))
            user = next((each for each in heads if each.flags & records.LEARNED), None)
            inside = names_in_expanders(file, user) if user else ()
            is_literal = not _is_under_quote(file, name) and any(
                n.key == name.key for _, n in inside
            )
            return doubtful("the macro may match it as a literal") if is_literal else OTHER
        macros = Macros(file)
        for form in forms[::-1]:
            if (head := macros.head(form)) is None:
                continue
            is_own_form = (
                file.path == subject.home.path and form.start == subject.binding.form.start
            )
            if is_own_form and not name.flags & (records.LABEL | records.SYNTAX | records.MESSAGE):
                return doubtful("the form that defines it spells it again")
            meaning = file.meaning(head)
            if meaning and meaning.places and file.sources.holds(meaning.places[0].path):
                return doubtful(f"this `{head.key}` is the project's own")
            if head.flags & records.SYNTAX:
                break
        return OTHER

    def _looks_up(self, file: Names, subject: Subject) -> bool:
        """Whether the file finds a name by a symbol, other than in the calls that we read."""
        users = file.of_keys(list(self.lookups))
        mentions = [site.start for site in users.reading.mentions] if users else []
        for name in users.analysis.occurrences if users else ():
            if name.key in self.lookups and name.binding is None and not name.flags & records.INERT:
                call = forms_around(file.view, name.start)[-1:]
                if not any(call and call[0].start <= at < call[0].end for at in mentions):
                    return True
        return False

    def judge_literal(self, file: Names, token: Placed, at: Span, subject: Subject) -> Verdict:
        text = file.view.text
        is_whole = token.source(text).strip('"#:') == subject.key
        is_code = text[at[0] - 1] == "(" and token.node.kind != kinds.KEYWORD
        if subject.is_lexical or not (is_whole or is_code) or text[slice(*at)] != subject.key:
            return OTHER
        converts = "->symbol" in text or "eval-string" in text or "(read" in text
        if converts and self._looks_up(file, subject):
            return doubtful("code there finds names at run time")
        return OTHER

    def check_result(self, home: Names, identity: Hashable, subject: Subject) -> Iterator[None]:
        for name, importer, is_defined in self._rivals(home, identity, subject.new_key, True):
            if name:
                verb = "defines" if is_defined else "imports"
                raise RefusedError(f"{importer} already {verb} another `{name}`")
            yield

    def _rivals(
        self, home: Names, identity: Hashable, key: str, or_defined: bool = False
    ) -> Iterator[tuple[str, str, bool]]:
        """For each module that has this binding: another of its name there, or an empty string."""
        system = cast(ModuleSystem, home.system)
        exporters, names = [home.path], {key}
        for exporter in exporters:
            words = self.module_words(system, exporter)
            for path in sorted({exporter, *(p for w in words for p in system.files.mentioning(w))}):
                for nesting, module in system.modules(path).items():
                    address, label = Address(path, nesting), os.path.basename(path)
                    ours, others = _imported(system, address, module, identity, names)
                    if system.defined(address, key).identity == identity:
                        ours |= {key} if or_defined else set()
                    elif or_defined:
                        yield from ((n, label, True) for n in ours & module.definitions.keys())
                    yield from ((name, label, False) for name in ours & others)
                    passed = {n for t in module.open_exports for n in t.offered(ours)} | ours
                    passed = {n for n in passed if system.exported(address, n).identity == identity}
                    names |= passed
                    exporters += [path] * (bool(passed) and path not in exporters)
                yield "", path, False


def _is_under_quote(file: Names, name: Occurrence) -> bool:
    """Rather than given to a macro that takes it as data."""
    path = path_to(file.view.root, name.start)
    return any(each.node.kind in _QUOTES or file.head(each).endswith("quote") for each in path)


def _is_like_code(file: Names, name: Occurrence) -> bool:
    """Whether it is quoted alone, or is in a quoted list that starts with a name."""
    around = path_to(file.view.root, name.start)[-2]
    return around.node.kind in _QUOTES or bool(file.head(around))


def _check_template(subject: Subject) -> None:
    """A pattern variable is replaced under a quote too."""
    region, file = subject.binding.scope.form, subject.home.of_keys([subject.new_key])
    for name in file.analysis.occurrences if file else ():
        is_inside = region.start <= name.start < region.end and name.scope.in_template
        if is_inside and name.key == subject.new_key:
            raise RefusedError(
                f"it would capture the `{name.key}` at {where(subject.home, name.start)}"
            )


def _may_be_local(file: Names, name: Occurrence, subject: Subject) -> bool:
    """If nothing binds a name of the same spelling nearby, the scope may be wider than it seems."""
    binding, key = subject.binding, subject.key
    if binding.kind in ("member", "method"):
        return False
    if name.key != key:
        is_attribute = binding.kind == "pattern" and name.key.startswith(f"{key}.")
        is_annotated = binding.scope.in_template and name.key.startswith(f"{key}:")
        return is_attribute or (is_annotated and name.binding is None)
    if name.binding is not None or name.space != binding.space or name.flags & records.CLASS:
        return False
    is_data = name.flags & records.INERT and binding.kind != "term"
    return (not is_data or bool(_REPEATS.match(file.view.text, name.end))) and not file.kind(name)


def _imported(
    system: ModuleSystem, address: Address, module: Module, identity: Hashable, names: set[str]
) -> tuple[set[str], set[str]]:
    """Those of `names`, with any prefix, that a module imports as this binding and as another."""
    imports = [each for each in module.imports if not each.source.is_language]
    spelt = {n for each in imports for n in each.offered(names) if n.endswith(tuple(names))} | names
    ours: set[str] = set()
    others: set[str] = set()
    for name in spelt:
        for transfer in imports:
            found = system.offers(address, transfer, name)
            if isinstance(found, Link) and not found.assumption:
                (ours if found.identity == identity else others).add(name)
    return ours, others


def _prefixes(file: Names) -> set[str]:
    return {file.view.text[start:end] for start, end in file.reading.prefixes()}


def enclosing_list(file: Names, offset: int) -> list[Placed]:
    forms = forms_around(file.view, offset)
    return parts_of(forms[-1]) if forms else []
