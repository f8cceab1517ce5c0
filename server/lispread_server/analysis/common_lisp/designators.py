"""How a symbol or a package is named by a string, a keyword or a quoted symbol."""

from __future__ import annotations

import re

from lispread.tooling import Placed, kinds, path_to
from lispread_server.analysis.scopes import records
from lispread_server.analysis.scopes.parts import is_form, parts_of
from lispread_server.analysis.view import View

DESIGNATOR = re.compile(
    r"""'?(?:(?P<package>[^\s"|#:']+)::?|#?:)?["|]?(?P<name>.*?)["|]?\Z""", re.S
)

# By the namespace that a quoted symbol then means: `function/N` for its Nth argument.
_ARGUMENTS = {
    records.FUNCTIONS: """funcall/1 apply/1 fboundp/1 fmakunbound/1 fdefinition/1 symbol-function/1
        macro-function/1 compiler-macro-function/1 special-operator-p/1 compile/1 disassemble/1
        ensure-generic-function/1 multiple-value-call/1 complement/1 mapcar/1 mapc/1 mapcan/1
        maplist/1 mapl/1 mapcon/1 maphash/1 map/2 map-into/2 reduce/1 every/1 some/1 notany/1
        notevery/1 sort/2 stable-sort/2 merge/4 remove-if/1 remove-if-not/1 delete-if/1
        delete-if-not/1 find-if/1 find-if-not/1 position-if/1 position-if-not/1 count-if/1
        count-if-not/1 member-if/1 member-if-not/1 assoc-if/1 rassoc-if/1 substitute-if/2
        set-macro-character/2 set-dispatch-macro-character/3 set-pprint-dispatch/2 curry/1 rcurry/1
        compose/1 compose/2 compose/3 ensure-function/1""",
    records.TYPES: """make-instance/1 make-condition/1 find-class/1 change-class/2 typep/2 coerce/2
        subtypep/1 subtypep/2 error/1 warn/1 signal/1 cerror/2 assert/3 map/1 concatenate/1
        make-sequence/1 merge/1 set-pprint-dispatch/1 make-instances-obsolete/1""",
    records.VALUES: "boundp/1 makunbound/1 symbol-value/1 set/1",
    records.SLOTS: "slot-value/2 slot-boundp/2 slot-makunbound/2 slot-exists-p/2",
}
_BY_ARGUMENT = {each: space for space, words in _ARGUMENTS.items() for each in words.split()}
_AFTER_KEYWORD = {
    **dict.fromkeys((":key", ":test", ":test-not"), records.FUNCTIONS),
    **dict.fromkeys((":element-type", ":expected-type"), records.TYPES),
}
_DOCUMENTED = {
    **dict.fromkeys(("function", "compiler-macro", "setf"), records.FUNCTIONS),
    **dict.fromkeys(("type", "structure"), records.TYPES),
    "variable": records.VALUES,
}
_EVALUATORS = ("eval", "macroexpand", "macroexpand-1", "compile")
_COMPOUND_TYPES = ("or", "and", "not", "cons", "vector", "array", "simple-array")


def designated(placed: Placed, text: str) -> str:
    name = DESIGNATOR.match(text, placed.start, placed.end)
    return name["name"].lower() if name else ""


def meant_space(view: View, offset: int) -> int | None:
    """Of the quoted symbol at `offset`, if the call around it says."""
    path = path_to(view.root, offset)
    at = len(path) - 2
    is_first = at > 0 and offset <= path[at].start + 1
    if is_first and path[at - 1].node.kind == kinds.STRUCTURE:
        return records.TYPES
    quotes = [n for n, each in enumerate(path) if each.node.kind == kinds.QUOTE]
    if quotes and view.head(path[quotes[0] - 1].node, path[quotes[0] - 1].start) in _EVALUATORS:
        return records.FUNCTIONS if is_first and path[at].node.kind == kinds.LIST else None
    is_in_type = False
    while at > 0 and path[at].node.kind == kinds.LIST:
        head, is_first = view.head(path[at].node, path[at].start), offset <= path[at].start + 1
        if head == "satisfies" and not is_first:
            return records.FUNCTIONS
        if head not in _COMPOUND_TYPES and not is_first:
            return None
        at, is_in_type = at - 1, True
    if at < 1 or path[at].node.kind != kinds.QUOTE or not is_form(path[at - 1]):
        return None
    parts = parts_of(path[at - 1])
    index = next((n for n, each in enumerate(parts) if each.end > offset), 0)
    head = view.head(path[at - 1].node, path[at - 1].start)
    if head == "documentation" and index == 1 and parts[2:]:
        return _DOCUMENTED.get(designated(parts[2], view.text))
    before = parts[index - 1].source(view.text).lower() if index else ""
    space = _BY_ARGUMENT.get(f"{head}/{index}", _AFTER_KEYWORD.get(before))
    return None if is_in_type and space != records.TYPES else space
