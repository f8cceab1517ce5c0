"""The reasons to refuse a rename."""

from __future__ import annotations

from lispread.tooling import green, kinds, path_to
from lispread_server.features.modules.packages import STANDARD, Packages
from lispread_server.features.modules.summaries import Meaning
from lispread_server.features.navigation.macros import Macros, capturing
from lispread_server.features.navigation.names import Names, Use, is_local
from lispread_server.features.navigation.refusal import RefusedError, where
from lispread_server.features.navigation.spellings import check_spelling
from lispread_server.features.safety import doubt_over
from lispread_server.features.scopes import records
from lispread_server.features.scopes.records import Binding, Occurrence


def _renamed(name: Occurrence, key: str) -> Occurrence:
    return Occurrence(
        key, name.start, name.end, name.scope, name.space, name.flags & records.QUALIFIED
    )


def check_definition(home: Names, binder: Occurrence, meaning: Meaning, new_key: str) -> None:
    binding, vocabulary = binder.binding, home.view.vocabulary
    assert binding is not None
    head = home.view.head(binding.form.node, binding.form.start)
    if (binding.kind == "method" and not vocabulary.has_packages) or head in (
        "abstract",
        "init-rest",
    ):
        _check_method(home, binding, head, new_key)
    is_passed_on = binder.flags & records.IMPORTED and "provide" in head
    if is_passed_on or (binding.kind == "field" and "require" in head):
        raise RefusedError(f"other code knows `{binding.key}` by its name, through `{head}`")
    is_shared = not is_local(binding) and home.system.is_shared(
        home.path, home.analysis, binding.key
    )
    if binding.recipe and new_key in home.view.folded_text():
        taken = (home.of_keys([new_key]) or home).analysis.occurrences
        for other in (each for each in taken if each.key == new_key and not is_local(each.binding)):
            raise RefusedError(f"it would make a `{new_key}`, as at {where(home, other.start)}")
    if is_shared and new_key in vocabulary.standard:
        raise RefusedError(f"`{new_key}` is a standard name")
    if isinstance(home.system, Packages):
        _check_symbol(home, home.system, binder, meaning, new_key)


def _check_method(home: Names, method: Binding, head: str, new_key: str) -> None:
    """A `send` does not say which class it means, so no other may spell either name."""
    if "private" in head:
        return
    if "pub" not in head:
        raise RefusedError(f"another class knows the method `{method.key}` by its name")
    for key in (method.key, new_key):
        for path in dict.fromkeys([home.path, *home.system.sources.mentioning(key)]):
            file = home.of_keys([key], path)
            for name in file.analysis.occurrences if file else []:
                own = name.binding
                is_ours = path == home.path and own is not None and own.start == method.start
                is_other = own is not None and own.kind not in ("method", "member")
                if file and name.key == key and not is_ours and not is_other:
                    raise RefusedError(
                        f"the `{key}` at {where(file, name.start)} may be the same method"
                    )


def _check_symbol(
    home: Names, packages: Packages, binder: Occurrence, meaning: Meaning, new_key: str
) -> None:
    def is_defined(key: str) -> bool:
        found = packages.meaning(home.path, home.analysis, _renamed(binder, key))
        standard = home.view.vocabulary.standard.get(key, "")
        is_standard = standard.startswith(("function", "macro") if binder.space else "variable")
        return is_standard or bool(found and found.places)

    if is_local(binder.binding):
        for key in (binder.key, new_key) if binder.space == records.VALUES else ():
            if is_defined(key) or (key.startswith("*") and key.endswith("*")):
                raise RefusedError(f"`{key}` is a special variable or a constant")
        return
    if is_defined(new_key):
        raise RefusedError(f"`{new_key}` is already defined")
    assert isinstance(meaning.identity, tuple)
    only_adds = all(place.kind in ("method", "setter") for place in meaning.places)
    if meaning.identity[0] == STANDARD or (
        only_adds and packages.inherits_unseen(meaning.identity[0])
    ):
        raise RefusedError(f"`{binder.key}` may belong to a package outside the workspace")


def check_file(
    file: Names, uses: list[Use], meaning: Meaning, key: str, new_key: str, local: bool
) -> None:
    """`uses` are those that would change."""
    names = [use.occurrence for use in uses if use.occurrence is not None]
    for use in uses:
        _check_certainty(file, use)
    macros = Macros(file)
    for name in names:
        if name.space == records.SORTS:
            raise RefusedError(f"the spelling of `{name.key}` says what it matches")
        if name.flags & (records.PUBLISHED | records.SPECIAL):
            raise RefusedError(
                f"other code knows `{key}` by its name, through {where(file, name.start)}"
            )
        if name.flags & records.QUOTED and not local and meaning.places[0].space != records.TYPES:
            raise RefusedError(
                f"`{key}` is quoted at {where(file, name.start)}, and may be data there"
            )
        found = (
            None if name.flags & (records.BINDS | records.INERT) else macros.rebinding(name, names)
        )
        if found is not None:
            raise RefusedError(
                f"`{found[0].key}` at {where(file, found[0].start)} may bind `{key}`; "
                "declare that macro under [forms]"
            )
    _check_capture(file, names, key, new_key)
    binding = next((name.binding for name in names if name.binding is not None), None)
    if file.view.vocabulary.has_packages and names:
        _check_other_namespaces(file, macros, names[0], binding if local else None)
        _check_blocks(file, names[0], new_key)
    if binding is not None:
        check_spelling(file, names, binding)
    if not local:
        _check_strays(file, uses, meaning, key)
    elif binding is not None:
        _check_hygiene(file, names, binding, new_key)


def _check_other_namespaces(
    file: Names, macros: Macros, use: Occurrence, local: Binding | None
) -> None:
    for other in file.analysis.occurrences:
        if (
            other.key != use.key
            or other.space == use.space
            or other.flags & (records.INERT | records.SYNTAX)
        ):
            continue
        if is_local(other.binding) or (local and local.scope not in other.scope.chain()):
            continue
        if (macro := macros.taking_apart(other)) is not None:
            raise RefusedError(
                f"`{macro.key}` at {where(file, other.start)} may mean this `{use.key}`; "
                "declare that macro under [forms]"
            )


def _check_blocks(file: Names, use: Occurrence, new_key: str) -> None:
    """A function names a block too, so either can capture a return from the other."""
    both = {records.FUNCTIONS, records.BLOCKS}
    for other in file.analysis.occurrences:
        if other.key == new_key and {use.space, other.space} == both:
            raise RefusedError(f"`{new_key}` at {where(file, other.start)} may name a block")


def _check_certainty(file: Names, use: Use) -> None:
    path = path_to(file.view.root, use.start)
    if file.view.tree.internals.is_broken and path[1].node.flags & green.FAULTY:
        raise RefusedError(f"the form at {where(file, use.start)} has an error")
    doubt = doubt_over(file.view, use.start, use.end)
    if doubt is not None or any(each.node.kind == kinds.READER_MACRO for each in path):
        reason = doubt.reason if doubt else "it is under a reader macro"
        raise RefusedError(
            f"the text at {where(file, use.start)} is not read for certain: {reason}"
        )


def _check_capture(file: Names, names: list[Occurrence], key: str, new_key: str) -> None:
    for name in names:
        spelt = name.key.removesuffix(key) + new_key
        rival = name.scope.lookup(spelt, name.space)
        own = name.binding
        if (
            rival is not None
            and not name.flags & records.QUALIFIED
            and not (own and _is_inside(own, rival))
        ):
            verb = (
                "is already defined"
                if own is None or own.scope is rival.scope
                else f"would capture `{key}`"
            )
            raise RefusedError(f"`{spelt}` at {where(file, rival.start)} {verb}")
    bindings = {name.binding for name in names}
    for other in file.analysis.occurrences:
        is_pattern = any(each and each.kind == "pattern" for each in bindings)
        if other.key != new_key or (
            other.flags & records.INERT
            and not (is_pattern and other.scope.in_template)
            and not other.flags & records.SYNTAX
        ):
            continue
        for own in bindings:
            if own is None:
                hidden = (
                    other.binding is None and other.space == names[0].space and names[0].key == key
                )
            else:
                is_visible = (
                    own.scope in other.scope.chain()
                    and other.scope.sees(own)
                    and own.space == other.space
                )
                hidden = is_visible and not (
                    other.binding and _is_inside(other.binding, own) and own.kind != "pattern"
                )
            if hidden:
                raise RefusedError(
                    f"it would capture the `{new_key}` at {where(file, other.start)}"
                )


def _is_inside(inner: Binding, outer: Binding) -> bool:
    """Whether `inner` shadows `outer`. Names that one form binds side by side do not."""
    are_siblings = (
        inner.form is outer.form
        and inner.kind in ("parameter", "key")
        and outer.kind in ("parameter", "key")
    )
    return not are_siblings and outer.scope in inner.scope.chain()[1:]


def _check_strays(file: Names, uses: list[Use], meaning: Meaning, key: str) -> None:
    """A use of the same spelling that nothing explains may be of this name too."""
    renamed = {use.start for use in uses}
    for use in file.uses(key) if key not in file.view.vocabulary.standard else ():
        name = use.occurrence
        if use.key != key or use.start in renamed or (name and name.flags & records.INERT):
            continue
        is_same_space = name is None or name.space == meaning.places[0].space
        if name is None and use.meaning and _is_same_symbol(use.meaning, meaning):
            raise RefusedError(f"`{key}` at {where(file, use.start)} also names something else")
        if is_same_space and (use.meaning is None or use.meaning.is_guess):
            raise RefusedError(
                f"the `{key}` at {where(file, use.start)} may or may not be this one"
            )


def _is_same_symbol(first: Meaning, second: Meaning) -> bool:
    one, other = first.identity, second.identity
    return (
        isinstance(one, tuple)
        and isinstance(other, tuple)
        and one[:2] == other[:2]
        and one != other
    )


def _check_hygiene(file: Names, names: list[Occurrence], binding: Binding, new_key: str) -> None:
    """A macro that builds its output from plain symbols may use, or bind, a name of its caller."""
    vocabulary, region = file.view.vocabulary, binding.scope.form
    if (
        vocabulary.has_hygiene
        and "define-macro" not in file.view.text
        and "defmacro" not in file.view.text
    ):
        return
    macro = capturing(file, region, [binding.key, new_key], {name.start for name in names})
    if macro is not None:
        raise RefusedError(
            f"the macro `{macro.key}` at {where(file, macro.start)} spells the name itself"
        )
    rivals = [
        n
        for n in file.analysis.occurrences
        if n.key == binding.key
        and n.flags & records.BINDS
        and n.binding is not binding
        and n.space == binding.space
    ]
    in_output = any(name.scope.in_template for name in names)
    if in_output and any(region.start <= each.start < region.end for each in rivals):
        raise RefusedError(
            f"a macro's output names `{binding.key}`, which is bound more than once here"
        )
    if binding.scope.in_template:
        raise RefusedError(
            f"`{binding.key}` is bound in a macro's output, where its user's code may rely on it"
        )
