"""Where `syntax/parse` knows a pattern variable by its spelling."""

from __future__ import annotations

import re

from lispread.tooling import path_to
from lispread_server.analysis.names import Names
from lispread_server.analysis.racket.words import WORD, words
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import parts_of
from lispread_server.analysis.scopes.records import Binding, Occurrence
from lispread_server.analysis.spelling import RefusedError

_REPEATS = re.compile(r"\s+\(?\.\.\.")
_TAKE_LITERAL_SETS = ("#:literal-sets", "kernel-syntax-case")


def check(file: Names, binding: Binding, new_key: str) -> None:
    nearby = words(file, path_to(file.view.root, binding.start)[1])
    if binding.kind == "pattern":
        if set(new_key) & set(":.~"):
            raise RefusedError(f"`{new_key}` is not a valid name for a pattern variable")
        _check_attribute(file, binding)
        if any(each in nearby for each in _TAKE_LITERAL_SETS):
            _check_literal(file, binding)
    if binding.key.startswith("~") and not binding.scope.is_module:
        raise RefusedError(f"`{binding.key}` may be no variable, but part of a pattern")
    # What seems to be bound in a template may be a pattern variable that has gone unseen.
    imports_attributes = any(word.startswith(":") and word.strip(":") for word in nearby)
    is_repeated = _REPEATS.match(file.view.text, binding.end)
    if binding.scope.in_template and (imports_attributes or "." in binding.key or is_repeated):
        raise RefusedError(f"`{binding.key}` may be a pattern variable")


def _check_attribute(file: Names, binding: Binding) -> None:
    """The pattern variables of a syntax class are its attributes, unless it lists them."""
    if "syntax-class" not in file.head(binding.form):
        return
    parts = parts_of(binding.form)
    spelt = [each.source(file.view.text) for each in parts]
    if "#:attributes" in spelt[:-1]:
        listed = words(file, parts[spelt.index("#:attributes") + 1])
        is_known = any(binding.key in (each, each.partition(".")[0]) for each in listed)
    else:
        name = words(file, parts[1])[0]
        is_known = file.system.is_shared(file.path, name) or any(
            binding.key in word.split(".")[1:] or word == f":{name}"
            for word in WORD.findall(file.view.text)
        )
    if is_known:
        raise RefusedError(f"`{binding.key}` is an attribute, which other code knows by its name")


def _check_literal(file: Names, binding: Binding) -> None:
    outside = Occurrence(binding.key, binding.start, binding.end, binding.scope.module, 0, 0)
    outside.binding = binding.scope.module.own(binding.key, records.VALUES)
    first = parts_of(path_to(file.view.root, binding.start)[-2])[:1]
    if binding.key.startswith("#%") or (
        file.kind(outside) and any(each.start == binding.start for each in first)
    ):
        raise RefusedError(f"`{binding.key}` may be in a set of literals")
