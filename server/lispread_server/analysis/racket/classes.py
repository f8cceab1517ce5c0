"""Methods and fields, which other code knows by their spelling."""

from __future__ import annotations

from lispread_server.analysis.names import Names, Use
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.scopes.records import Binding
from lispread_server.analysis.spelling import RefusedError, where

_TAKE_METHODS = ("#:methods", "#:defaults", "#:fast-defaults", "#:fallbacks")


def check(file: Names, binding: Binding, new_key: str) -> None:
    head, owner = file.head(binding.form), binding.scope.form
    if (binding.kind == "method" and "private" not in head) or head in ("abstract", "init-rest"):
        if "pub" not in head:
            raise RefusedError(f"another class knows the method `{binding.key}` by its name")
        for key in (binding.key, new_key):
            _check_namesakes(file, binding, key)
    is_among_methods = any(each.source(file.view.text) in _TAKE_METHODS for each in parts_of(owner))
    if is_among_methods and binding.form.start != owner.start:
        raise RefusedError(f"`{binding.key}` may be a method, whose name its interface gives")


def _check_namesakes(home: Names, method: Binding, key: str) -> None:
    """A `send` does not say which class it means, so no other may spell the name."""
    for file, name in home.everywhere(key):
        own = name.binding
        is_ours = file.path == home.path and own is not None and own.start == method.start
        if not is_ours and (own is None or own.kind in ("method", "member")):
            raise RefusedError(f"the `{key}` at {where(file, name.start)} may be the same method")


def with_outer_name(file: Names, use: Use, new: str) -> str:
    """A member's binder, which keeps the name that other classes know."""
    old, form = file.view.text[use.start : use.end], forms_around(file.view, use.start)[-1]
    if file.head(form).startswith("inherit"):
        return f"[{new} {old}]"
    return f"({new} {old})" if form.data()[0].start == use.start else f"[({new} {old})]"
