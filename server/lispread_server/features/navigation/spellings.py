"""Local names whose spelling matters beyond their scope, or that may not be local at all."""

from __future__ import annotations

import re

from lispread.tooling import Placed, kinds, path_to
from lispread_server.features.navigation.names import Names
from lispread_server.features.navigation.refusal import RefusedError, where
from lispread_server.features.scopes import records
from lispread_server.features.scopes.analysis import Analysis
from lispread_server.features.scopes.parts import is_form, parts_of
from lispread_server.features.scopes.records import Binding, Occurrence

_WORD = re.compile(r"""[^\s()\[\]{}'`,";]+""")
_REPEATS = re.compile(r"\s+\(?\.\.\.")
_TAKE_LITERAL_SETS = ("#:literal-sets", "kernel-syntax-case")
_TAKE_METHODS = ("#:methods", "#:defaults", "#:fast-defaults", "#:fallbacks")
_HOLD_TERM_PATTERNS = ("metafunction", "reduction-relation", "judgment-form")
_NOT_TERM_PATTERNS = ("fresh", "variable-except", "variable-prefix", "cross")
_BINDS_TERMS = re.compile(r"(?:term|redex)-(?:let|match)|judgment-holds")


def _words(file: Names, form: Placed) -> list[str]:
    return _WORD.findall(form.source(file.view.text))


def _head(file: Names, form: Placed) -> str:
    return file.view.head(form.node, form.start)


def _top_form(file: Names, offset: int) -> Placed:
    return path_to(file.view.root, offset)[1]


def _clause(form: Placed, offset: int) -> Placed:
    return next((each for each in parts_of(form) if offset < each.end), form)


def check_spelling(file: Names, names: list[Occurrence], binding: Binding) -> None:
    """`names` are the occurrences of `binding` in its own file."""
    if binding.kind == "gensym":
        _check_gensym(file, names)
    if binding.kind == "pattern":
        _check_attribute(file, binding)
        _check_literal(file, binding)
    if binding.scope.in_template:
        _check_template(file, binding)
    if not binding.scope.is_module and binding.kind not in ("field", "member", "method"):
        _check_binder(file, binding)
        _check_unexplained(file, binding)
    if file.view.vocabulary.module_system == "racket" and binding.kind != "field":
        _check_member(file, binding)


def _check_binder(file: Names, binding: Binding) -> None:
    around = path_to(file.view.root, binding.start)[-2]
    siblings = [each.source(file.view.text) for each in parts_of(around)]
    if binding.key.startswith("~") or (binding.kind == "parameter" and "->" in siblings):
        raise RefusedError(f"`{binding.key}` may be no variable, but part of a pattern or a type")


def _check_template(file: Names, binding: Binding) -> None:
    """What seems to be bound in a template may be a pattern variable that has gone unseen."""
    words = _words(file, _top_form(file, binding.start))
    imports_attributes = any(word.startswith(":") and word.strip(":") for word in words)
    if imports_attributes or "." in binding.key or _REPEATS.match(file.view.text, binding.end):
        raise RefusedError(f"`{binding.key}` may be a pattern variable")


def _check_gensym(file: Names, names: list[Occurrence]) -> None:
    """The symbol is spelt like its variable, which matters unless it only goes into a template."""
    around = (each for name in names for each in path_to(file.view.root, name.start))
    if not any(each.node.kind == kinds.QUASIQUOTE for each in around):
        raise RefusedError(f"the symbol that `{names[0].key}` holds is named after it")


def _check_attribute(file: Names, binding: Binding) -> None:
    """The pattern variables of a syntax class are its attributes, unless it lists them."""
    if "syntax-class" not in _head(file, binding.form):
        return
    parts = parts_of(binding.form)
    spelt = [each.source(file.view.text) for each in parts]
    if "#:attributes" in spelt[:-1]:
        listed = _words(file, parts[spelt.index("#:attributes") + 1])
        is_known = any(binding.key in (each, each.partition(".")[0]) for each in listed)
    else:
        name = _words(file, parts[1])[0]
        is_known = file.system.is_shared(file.path, file.analysis, name) or any(
            binding.key in word.split(".")[1:] or word == f":{name}"
            for word in _WORD.findall(file.view.text)
        )
    if is_known:
        raise RefusedError(f"`{binding.key}` is an attribute, which other code knows by its name")


def _check_literal(file: Names, binding: Binding) -> None:
    words = _words(file, _top_form(file, binding.start))
    if binding.key not in words or not any(each in words for each in _TAKE_LITERAL_SETS):
        return
    outside = Occurrence(binding.key, binding.start, binding.end, binding.scope.module, 0, 0)
    outside.binding = binding.scope.module.own(binding.key, records.VALUES)
    first = parts_of(path_to(file.view.root, binding.start)[-2])[:1]
    if binding.key.startswith("#%") or (
        file.kind(outside) and any(each.start == binding.start for each in first)
    ):
        raise RefusedError(f"`{binding.key}` may be in a set of literals")


def _reach(file: Names, binding: Binding) -> Placed:
    if binding.kind == "type":
        return Placed(file.view.root, 0)  # its variables reach into the definition that it is for
    if binding.kind == "term":
        return _clause(binding.form, binding.start)
    return binding.scope.form if binding.kind == "pattern" else _top_form(file, binding.start)


def _check_unexplained(file: Names, binding: Binding) -> None:
    """If nothing binds a name of the same spelling nearby, the scope may be wider than it seems."""
    region = _reach(file, binding)
    for other in file.analysis.occurrences:
        if region.start <= other.start < region.end and _may_be(file, other, binding):
            raise RefusedError(
                f"the `{binding.key}` at {where(file, other.start)} may or may not be this one"
            )


def _may_be(file: Names, other: Occurrence, binding: Binding) -> bool:
    if other.key != binding.key:
        is_attribute = binding.kind == "pattern" and other.key.startswith(f"{binding.key}.")
        is_annotated = binding.scope.in_template and other.key.startswith(f"{binding.key}:")
        return is_attribute or (is_annotated and other.binding is None)
    if other.binding is not None or other.space != binding.space or other.flags & records.CLASS:
        return False
    is_data = other.flags & (records.INERT | records.QUOTED) and binding.kind != "term"
    return (not is_data or bool(_REPEATS.match(file.view.text, other.end))) and not file.kind(other)


def _check_member(file: Names, binding: Binding) -> None:
    """A definition may be a method of a structure, or what a unit exports."""
    owner = binding.scope.form
    if "signature" in _head(file, owner) and binding.form.start == owner.start:
        raise RefusedError(f"units know `{binding.key}` by its name")
    if binding.form.start == owner.start or binding.kind in ("pattern", "term"):
        return
    parts = parts_of(owner)
    if any(each.source(file.view.text) in _TAKE_METHODS for each in parts):
        raise RefusedError(f"`{binding.key}` may be a method, whose name its interface gives")
    for clause in (each for each in parts if is_form(each) and _head(file, each) == "export"):
        analysed = Names(file.path, Analysis(file.view, [(clause.start, clause.end)]), file.system)
        for name in analysed.analysis.occurrences:
            is_signature = clause.start < name.start < clause.end and not name.flags & records.HEAD
            if is_signature and name.key != "export" and _may_export(analysed, name, binding.key):
                raise RefusedError(f"the signature `{name.key}` may export `{binding.key}`")


def _may_export(file: Names, signature: Occurrence, key: str) -> bool:
    meaning = file.meaning(signature)
    place = meaning.places[0] if meaning and meaning.places else None
    view = place and (
        file.view if place.path == file.path else file.system.sources.view(place.path)
    )
    if place is None or not view or place.kind != "interface":
        return True
    forms = [each for each in path_to(view.root, place.start) if is_form(each)]
    words = _WORD.findall(forms[-1].source(view.text)) if forms else ["open"]
    return any(word in ("extends", "open", "struct") or key.endswith(word) for word in words)


def needs_naming(file: Names, name: Occurrence, new_key: str) -> bool:
    """In a grammar's patterns, the part before a subscript says what a variable matches.

    So the binder `name` may have to become `(name new old)`.
    """
    sort, subscript, _ = name.key.partition("_")
    around = path_to(file.view.root, name.start)[-2]
    if subscript and new_key.startswith(f"{sort}_") and "_!_" not in name.key + new_key:
        return False
    form = name.binding.form if name.binding else around
    is_taken = new_key in _words(file, form) or name.scope.lookup(new_key, records.SORTS)
    is_plain = any(each in _head(file, form) for each in _HOLD_TERM_PATTERNS)
    if (
        is_taken
        or not is_plain
        or "_" in new_key
        or "_!_" in name.key
        or _head(file, around) in _NOT_TERM_PATTERNS
        or _BINDS_TERMS.search(_clause(form, name.start).source(file.view.text))
    ):
        raise RefusedError(f"the spelling of `{name.key}` says what it matches")
    return _head(file, around) != "name" or parts_of(around)[1].start != name.start
