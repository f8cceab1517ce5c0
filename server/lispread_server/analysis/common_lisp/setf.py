"""One symbol names two functions: `f` and `(setf f)`."""

from __future__ import annotations

from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import forms_around, parts_of
from lispread_server.analysis.scopes.records import Occurrence
from lispread_server.analysis.view import View

READS, WRITES = 1, 2
# Where each form has its places.
_PLACES = {
    **dict.fromkeys(("setf", "psetf"), slice(1, None, 2)),
    **dict.fromkeys(("incf", "decf", "pop", "remf", "check-type"), slice(1, 2)),
    **dict.fromkeys(("push", "pushnew"), slice(2, 3)),
    "rotatef": slice(1, None),
    "shiftf": slice(1, -1),
}


def roles(view: View, name: Occurrence) -> int:
    """Which of the two a name stands for. A place that is modified stands for both."""
    forms = forms_around(view, name.start)[-2:]
    heads = [view.head(form.node, form.start) for form in forms]
    if not name.flags & records.HEAD:
        return WRITES if heads[-1:] == ["setf"] and len(parts_of(forms[-1])) == 2 else READS
    places = parts_of(forms[0])[_PLACES[heads[0]]] if forms[1:] and heads[0] in _PLACES else []
    if all(each.start != forms[-1].start for each in places):
        return READS
    return WRITES if heads[0].endswith("setf") else READS | WRITES


def past_local_functions(view: View, names: list[Occurrence]) -> Occurrence | None:
    """A name in the scope of a local `f` that means an outer `(setf f)`, or the reverse."""
    local = [
        (each, each.binding)
        for each in names
        if each.binding and each.binding.kind == "function" and not each.binding.scope.is_module
    ]
    bound: dict[records.Binding, int] = {}
    for name, binding in local:
        if name.flags & records.BINDS:
            bound[binding] = bound.get(binding, 0) | roles(view, name)
    calls = (pair for pair in local if not _is_block_name(view, pair[0]))
    return next((n for n, own in calls if roles(view, n) & ~bound.get(own, READS | WRITES)), None)


def _is_block_name(view: View, name: Occurrence) -> bool:
    around = forms_around(view, name.start)[-1:]
    return any(view.head(each.node, each.start) == "return-from" for each in around)
