"""Every place in a file that spells a name is renamed, proved to be something else, or doubtful."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.expanders import builds_from, quotes_argument
from lispread_server.analysis.macros import Macros
from lispread_server.analysis.names import Names, Use, is_local
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around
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
from lispread_server.analysis.view import Span
from lispread_server.features.rename import certainty
from lispread_server.features.rename.changes import Change

_JOINS = r"\w\-*+<>=&%?"  # next to one of these, a name is part of a longer one
_LITERALS = frozenset((kinds.STRING, kinds.HERE_STRING, kinds.KEYWORD))
_RAW = frozenset((kinds.READER_MACRO, kinds.OPAQUE, kinds.ERROR))
_NEVER = re.compile(r"#(?:\+\s*(?:nil|ignore|never|\(\s*or\s*\))|-\s*\(\s*and\s*\))", re.I)
_USUAL_MARKS = "@$!^~"  # of a readtable that another project defines
_INTERPOLATED = ("#?", '#"', '#`"')


def _spellings(text: str, key: str, region: Span) -> Iterator[Span]:
    """In any case, and with bars or backslashes anywhere in it."""
    letters = r"[|\\]*".join(map(re.escape, key))
    pattern = re.compile(rf"(?<![{_JOINS}]){letters}(?![{_JOINS}])", re.I)
    return (match.span() for match in pattern.finditer(text, *region))


class Sweep:
    def __init__(self, file: Names, subject: Subject, spelling: Spelling) -> None:
        self._file = file
        self._subject = subject
        self._spelling = spelling
        self._macros = Macros(file)
        self._marks = certainty.macro_characters(file)
        reach = spelling.reach(subject) if subject.is_lexical else Placed(file.view.root, 0)
        self._region = reach.start, reach.end

    def changes(self) -> list[Change]:
        file, subject, spelling = self._file, self._subject, self._spelling
        spelt = [
            use for use in file.uses(subject.key) if not (use.meaning and use.meaning.is_alias)
        ]
        ours = [use for use in spelt if use.answer.identity == subject.meaning.identity]
        spelling.check_uses(file, ours, subject)
        names = [use.occurrence for use in ours if use.occurrence]
        found = {use.end: self._changed(use, self._judge_use(use, names)) for use in ours}
        for use in spelt:
            if use.end not in found and self._region[0] <= use.start < self._region[1]:
                found[use.end] = self._changed(use, spelling.judge_name(file, use, subject))
        explained = {use.end for use in file.uses(subject.key) if use.key == subject.key}
        for span in _spellings(file.view.text, subject.key, self._region):
            if span[1] not in explained and not found.get(span[1]):
                found[span[1]] = self._parts(span, self._judge_text(span))
        return [change for changes in found.values() for change in changes]

    def _judge_use(self, use: Use, names: list[Occurrence]) -> Verdict:
        file, subject, name = self._file, self._subject, use.occurrence
        if certainty.is_in_broken_form(file, use.start):
            raise RefusedError(f"the form at {where(file, use.start)} has an error")
        if name is not None and name.flags & records.PUBLISHED and file.path == subject.home.path:
            place = where(file, name.start)
            raise RefusedError(f"other code knows `{subject.key}` by its name, through {place}")
        if use.meaning is not None and use.meaning.assumption:
            return doubtful(use.meaning.assumption)
        if name is not None and subject.is_lexical and name.key in (name.scope.literals or ()):
            return doubtful("a pattern has it as a literal, which may match by its spelling")
        if name is not None and not name.flags & (records.BINDS | records.INERT):
            is_special = name.binding is not None and file.system.has_dynamic_variables
            is_special &= name.space == records.VALUES and not subject.is_lexical
            binder = None if is_special else self._macros.rebinding(name, names)
            if binder is not None:
                return doubtful(f"`{binder[0].key}` may bind it; declare that macro under [forms]")
            for head in filter(
                None, map(self._macros.head, forms_around(file.view, name.start)[-1:])
            ):
                if not name.scope.in_template and quotes_argument(file, name, head):
                    return doubtful(f"`{head.key}` may also use it as a symbol")
                if not subject.is_lexical and builds_from(
                    file, name, head, self._spelling.builders
                ):
                    return doubtful(f"`{head.key}` may build another name from it")
        return self._spelling.judge_use(file, use, subject)

    def is_prose(self, span: Span) -> bool:
        """Whether a spelling is in a comment, or is a word of a string that names nothing."""
        view = self._file.view
        kind = path_to(view.root, span[0])[-1].node.kind
        is_word = kind == kinds.STRING and view.text[span[0] - 1].isspace()
        return (is_word or kind in kinds.COMMENTS) and self._judge_text(span) == OTHER

    def is_local_variable(self, span: Span) -> bool:
        """Whether a spelling is one, and could not be the subject bound dynamically."""
        file, name = self._file, self._file.analysis.at(span[0])
        own = name.binding if name else None
        if own is None or not is_local(own) or own.is_guess or own.scope.in_template:
            return False
        may_be_special = own.space == self._subject.binding.space
        may_be_special &= file.system.has_dynamic_variables
        return own.kind in ("parameter", "variable") and not may_be_special

    def _judge_text(self, span: Span) -> Verdict:
        """Of a spelling that the scopes did not take for a name."""
        file, text = self._file, self._file.view.text
        path = path_to(file.view.root, span[0])
        token, kind = path[-1], path[-1].node.kind
        for each in path:
            if each.node.kind in kinds.COMMENTS:
                is_live = each.node.kind == kinds.SUPPRESSED and not _NEVER.match(text, each.start)
                is_code = is_live and kind == kinds.SYMBOL and token.start >= each.data()[0].end
                return doubtful("it is for another implementation") if is_code else OTHER
        if kind == kinds.SYMBOL:
            return self._judge_symbol(path, span)
        if kind in _RAW or (kind in _LITERALS and certainty.is_in_broken_form(file, span[0])):
            return doubtful("it is in text that cannot be read")
        if kind == kinds.STRING and self._is_interpolated(token, span[0]):
            return doubtful("the string may be interpolated")
        if kind in _LITERALS and not _is_feature(path):
            return self._spelling.judge_literal(file, token, span, self._subject)
        return OTHER

    def _is_interpolated(self, token: Placed, at: int) -> bool:
        text = self._file.view.text
        is_hole = text.rfind("{", token.start, at) > text.rfind("}", token.start, at)
        return text.startswith(_INTERPOLATED, token.start) and (is_hole or text[at - 1] in "~,(|")

    def _judge_symbol(self, path: list[Placed], span: Span) -> Verdict:
        """One that is spelt otherwise than the name, or that holds more."""
        file, subject, token = self._file, self._subject, path[-1]
        text, name = file.view.text, file.analysis.at(span[0])
        before, after = text[token.start : span[0]], text[span[1] : token.end]
        if _is_feature(path):
            return OTHER
        if not after.strip("|") and before.strip("|")[-1:] in ("", ":"):
            return self._judge_variant(token.source(text), text[slice(*span)], name)
        marks = self._marks or "[]{}"
        if not (before + after).strip(marks + _USUAL_MARKS * bool(self._marks)):
            return doubtful("a macro character may end the name there")
        if name is not None and name.key != subject.key and subject.is_lexical:
            use = Use(name.start, name.end, name.key, file.linked(name), name)
            return self._spelling.judge_name(file, use, subject)
        return OTHER

    def _judge_variant(self, symbol: str, spelt: str, name: Occurrence | None) -> Verdict:
        """A symbol that differs from the name by its case or its quoting alone."""
        file, key = self._file, self._subject.key
        if "|" in symbol or "\\" in symbol:
            between_bars = key.upper() if file.view.vocabulary.folds_case else key
            is_other = f"|{spelt}|" in symbol and spelt != between_bars
            return OTHER if is_other else doubtful("it is the same name, quoted")
        if spelt == key:
            return OTHER if name else doubtful("nothing that is known explains it")
        is_free = name is None or file.meaning(name) is None
        is_folded = is_free and file.system.may_fold_case(file.view)
        return doubtful("case may not matter there") if is_folded else OTHER

    def _changed(self, use: Use, verdict: Verdict) -> list[Change]:
        file, subject = self._file, self._subject
        is_spelt = use.occurrence is not None and use.key == subject.key and not verdict.doubt
        if use.occurrence and is_spelt and certainty.follows_alternatives(use.occurrence):
            verdict = doubtful("its form has other parts in another implementation")
        whole = self._spelling.respelt(file, use, subject) if verdict.is_renamed else ""
        if whole:
            return [Change(use.start, use.end, whole, self._doubt(use.start, verdict))]
        return self._parts((use.end - len(subject.key), use.end), verdict)

    def _parts(self, span: Span, verdict: Verdict) -> list[Change]:
        if not verdict.is_renamed:
            return []
        file, subject, (start, end) = self._file, self._subject, span
        token = path_to(file.view.root, start)[-1]
        source, spelt = token.source(file.view.text), file.view.text[start:end]
        is_exact = token.node.kind not in (kinds.SYMBOL, kinds.KEYWORD) or "|" in source
        is_upper = is_exact and file.view.vocabulary.folds_case and spelt.isupper()
        doubt = self._doubt(start, verdict)
        if end - start != len(subject.key):
            bar = "|" * (spelt.count("|") % 2)
            return [Change(start, end, subject.new + bar, doubt)]
        part = subject.part.upper() if is_upper else subject.part
        return [Change(start + low, start + high, part, doubt) for low, high in subject.spans]

    def _doubt(self, at: int, verdict: Verdict) -> str:
        file, key = self._file, self._subject.key
        reason = certainty.doubt_at(file, at, self._marks) or verdict.doubt
        return reason and f"the `{key}` at {where(file, at)} is in doubt: {reason}"


def _is_feature(path: list[Placed]) -> bool:
    conditionals = (each for each in path if each.node.kind == kinds.CONDITIONAL and each.data())
    return any(path[-1].start < each.data()[0].end for each in conditionals)


def in_other_language(path: str, text: str, subject: Subject) -> Iterator[Change]:
    """The spellings in a file that the project names, but that is not read as it is."""
    for start, end in _spellings(text, subject.key, (0, len(text))):
        line = text.count("\n", 0, start) + 1
        doubt = (
            f"the `{subject.key}` at {path}:{line} is in doubt: that file may be included or read"
        )
        yield Change(start, end, subject.new, doubt)


def in_data(file: Names, subject: Subject, spelling: Spelling) -> Iterator[Change]:
    """The same for a file of Lisp text, but for its comments, its prose and its own variables."""
    sweep, view = Sweep(file, subject, spelling), file.view
    is_sound = not view.tree.internals.is_broken and not view.tree.doubts
    for each in in_other_language(os.path.basename(file.path), view.text, subject):
        span = each.start, each.end
        if not (is_sound and (sweep.is_prose(span) or sweep.is_local_variable(span))):
            yield each
