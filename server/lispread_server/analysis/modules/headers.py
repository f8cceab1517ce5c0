"""What the definitions of Racket and Scheme say of the names that they make."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from lispread.tooling import Placed, kinds
from lispread_server.analysis.answers import Place
from lispread_server.analysis.headers import Header, docstring, index_in, source_of, words_in
from lispread_server.analysis.scopes.parts import first_part, forms_around, is_form, parts_of
from lispread_server.analysis.signatures import Signature, pattern, plain
from lispread_server.analysis.view import View

_LAMBDAS = ("lambda", "λ", "lambda*", "lambda:", "λ:", "opt-lambda")
_CASES = ("case-lambda", "case-lambda*", "case-λ", "case-lambda:")
_ONE_ARGUMENT = ("match-lambda", "match-λ")
_LETS = ("let", "let*", "letrec", "letrec*", "let-values", "let*-values", "letrec-values")
_ONE_RULE = re.compile(r"define-(syntax.*-rule|simple-macro)")
_TRANSFORMERS = ("define-syntax", "define-match-expander")
# Where the clauses of each start, after its head.
_CLAUSES = {"syntax-rules": 2, "syntax-case": 3}
_EXACT = """define define* define-public define*-public define/contract define-inline define-macro
    define-inlinable define/private define/match""".split()
_STRUCTURES = ("struct", "define-struct", "serializable-struct", "define-struct/contract")
_RECORDS = ("define-record-type", "define-immutable-record-type")
_DEEPEST = 8


class HeaderReader:
    def __init__(self, view: View, signature: Callable[[Sequence[str]], Signature]) -> None:
        self._view = view
        self._signature = signature

    def _head(self, form: Placed) -> str:
        head = self._view.head(form.node, form.start)
        return self._view.vocabulary.aliases.get(head, head)

    def _name(self, placed: Placed) -> str:
        return source_of(self._view, (first_part(placed) if is_form(placed) else None) or placed)

    def _formals(self, placed: Placed, skipped: int = 0) -> Signature:
        return self._signature(words_in(self._view, placed)[skipped:])

    def header(self, place: Place) -> Header | None:
        forms = forms_around(self._view, place.start)
        if not forms:
            return None
        for form in forms[-3:]:
            is_record = self._head(form) in (*_STRUCTURES, *_RECORDS) and parts_of(form)[1:]
            is_inner = form is not forms[-1] and self._head(forms[-1]).startswith("define")
            if is_record and place.kind != "field" and not is_inner:
                return Header(form, form.start, self._of_record(form, place))
        form, index = forms[-1], index_in(forms[-1], place.start)
        head, rest = self._head(form), parts_of(form)[index + 1 :]
        if place.is_generated or place.kind in ("parameter", "key", "field"):
            return Header(form, form.start)
        if index == 0 and (outer := self._defining(forms)):
            return self._of_procedure(outer, form)
        if index == 1 and head == "let" and rest:
            return Header(form, rest[0].end, (plain(*map(self._name, parts_of(rest[0]))),))
        if index == 1 and head in _TRANSFORMERS and rest:
            return Header(form, form.start, self._syntax(rest[-1], 0))
        is_bound = index == 0 and len(forms) > 2 and self._head(forms[-3]) in _LETS[:4]
        if rest and (is_bound or (index == 1 and head in _EXACT)):
            return self._of_value(form, rest[-1], 0)
        return Header(form, form.start)

    def _defining(self, forms: list[Placed]) -> Placed | None:
        """The form whose header the innermost list is, or starts."""
        for form, inner in list(pairwise(forms))[::-1]:
            index = index_in(form, inner.start)
            if index:
                return (
                    form if index == 1 and self._view.vocabulary.defines(self._head(form)) else None
                )
        return None

    def _of_procedure(self, form: Placed, formals: Placed) -> Header:
        head, (_, title, *body) = self._head(form), parts_of(form)
        found: tuple[Signature, ...] = ()
        if _ONE_RULE.fullmatch(head):
            found = (pattern(words_in(self._view, formals)[1:]),)
        elif head in _TRANSFORMERS:
            found = self._syntax(body[-1], 0) if body else ()
        elif head == "define-method":  # its parameters have classes, and other methods differ
            words = (self._name(each) for each in parts_of(formals)[1:])
            dotted = "." in words_in(self._view, formals)
            found = () if dotted else (plain(*words).inexact(),)
        elif "syntax" not in head and head in self._view.vocabulary.forms:
            signature = self._formals(formals, 1)
            found = (signature if head in _EXACT else signature.inexact(),)
        return Header(form, title.end, found, docstring(self._view, body))

    def _of_value(self, form: Placed, value: Placed, depth: int) -> Header:
        head, parts = self._head(value), parts_of(value) if is_form(value) else []
        if head in _LAMBDAS and parts[1:] and parts[1].node.kind != kinds.KEYWORD:
            said = docstring(self._view, parts[2:])
            return Header(
                form, form.start if depth else parts[1].end, (self._formals(parts[1]),), said
            )
        if head in _CASES:
            lists = (first_part(each) for each in parts[1:] if is_form(each))
            return Header(form, form.start, tuple(self._formals(each) for each in lists if each))
        if head in _ONE_ARGUMENT:
            return Header(form, form.start, (plain("value"),))
        if head == "make-parameter":
            return Header(form, form.start, (plain().inexact(), plain("value").inexact()))
        if head in _LETS and parts[2:] and is_form(parts[1]) and depth < _DEEPEST:
            return self._of_value(form, parts[-1], depth + 1)
        return Header(form, form.start, alias_of=value if value.node.kind == kinds.SYMBOL else None)

    def _syntax(self, transformer: Placed, depth: int) -> tuple[Signature, ...]:
        head, parts = self._head(transformer), parts_of(transformer)
        if head in _LAMBDAS and parts[2:] and depth < _DEEPEST:
            return self._syntax(parts[-1], depth + 1)
        if head not in _CLAUSES:
            return ()
        firsts = (first_part(each) for each in parts[_CLAUSES[head] :] if is_form(each))
        lists = [words_in(self._view, each) for each in firsts if each and each.node.children]
        # A rule that starts with a string is one of the macro's own steps.
        own = [words[1:] for words in lists if words and not "".join(words[1:2]).startswith('"')]
        return tuple(map(pattern, own))

    def _of_record(self, form: Placed, place: Place) -> tuple[Signature, ...]:
        _, title, *rest = parts_of(form)
        name, key = self._name(title).strip("<>"), place.key
        if key == f"{name}?":
            return (plain("v"),)
        if self._head(form) in _STRUCTURES:
            fields = next((each for each in rest[:2] if is_form(each)), None)
            if fields is not None and fields.start < place.start < fields.end:
                return (plain(name, *["v"] * (key.startswith("set-") and key.endswith("!"))),)
            has_more = is_form(title) or not rest or fields != rest[0]
            has_more |= any(source_of(self._view, each) == "#:super" for each in rest)
            is_plain = fields is not None and "#:auto" not in source_of(self._view, fields)
            if has_more or not is_plain or key.startswith("struct:") or fields is None:
                return ()
            return (plain(*map(self._name, parts_of(fields))),)
        return self._of_record_type(name, title, rest, place)

    def _of_record_type(
        self, name: str, title: Placed, rest: list[Placed], place: Place
    ) -> tuple[Signature, ...]:
        clauses = {self._head(each): parts_of(each)[1:] for each in rest if is_form(each)}
        holder = next((each for each in rest if each.start <= place.start < each.end), None)
        if "fields" in clauses:  # R6RS
            if holder is not None:
                is_setter = place.key.endswith("!")
                return (plain(name, *["v"] * is_setter),)
            position = index_in(title, place.start) if is_form(title) else 0
            if position == 2:
                return (plain("v"),)
            is_maker = position == 1 or place.key == f"make-{name}"
            if not is_maker or "protocol" in clauses or "parent" in clauses:
                return ()
            fields = ((parts_of(each)[1:] or [each])[0] for each in clauses["fields"])
            return (plain(*map(self._name, fields)),)
        if holder is None:
            return ()
        position = rest.index(holder)
        if position == 0:
            return (self._formals(holder, 1),) if is_form(holder) else ()
        if position == 1:
            return (plain("v"),)
        return (plain(name, *["v"] * (index_in(holder, place.start) == 2)),)
