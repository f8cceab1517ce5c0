"""Graph labels, `#0=` and `#0#`. Their scope is a top-level form, so they are checked apart."""

from lispread.dialects.lists import resolved
from lispread.syntax import green, kinds
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.marks import label_name
from lispread.syntax.walking import Placed, flagged, path_to


def label_scopes(root: Green) -> list[list[Placed]]:
    """The labels and references of each top-level form, with the comments before it."""
    scopes: list[list[Placed]] = []
    scope: list[Placed] = []
    at = 0
    for child in root.items() if root.flags & green.LABELLED else green.NO_CHILDREN:
        for placed in flagged(child, at, green.LABELLED):
            if placed.node.kind == kinds.LABEL or placed.node.kind == kinds.LABEL_REFERENCE:
                scope.append(placed)
        if child.role == green.DATUM and scope:
            scopes.append(scope)
            scope = []
        at += child.width
    return [sorted(found, key=lambda placed: placed.start) for found in [*scopes, scope]]


def _tentative(label: Placed) -> bool:
    return label.node.form is not None and label.node.form.outer.tentative


def _is_discarded(root: Green, placed: Placed) -> bool:
    return any([each.node.kind == kinds.DATUM_COMMENT for each in path_to(root, placed.start)])


def label_faults(root: Green, text: str) -> list[Fault]:
    faults: list[Fault] = []
    forward = root.form is not None and root.form.inner.forward_labels
    reused = root.form is not None and root.form.inner.reused_labels
    for scope in label_scopes(root):
        defined: dict[str, Placed] = {}
        names = {label_name(text, each) for each in scope if each.node.kind == kinds.LABEL}
        for placed in scope:
            if (placed.node.children or [placed.node])[0].faults is not None:
                continue
            name = label_name(text, placed)
            earlier = defined.get(name)
            end = placed.end
            problem = ""
            if placed.node.kind == kinds.LABEL:
                end = placed.start + placed.node.children[0].width
                if earlier is not None and not (
                    reused or _tentative(earlier) or _tentative(placed)
                ):
                    problem = "is defined twice in one top-level form"
                defined[name] = placed
            elif forward and (earlier is not None or name in names):
                continue
            elif earlier is None:
                problem = "refers to no label before it in this top-level form"
            elif placed.end <= earlier.end:
                innermost = resolved(earlier, text) if placed.end == earlier.end else earlier
                is_all = innermost.node is placed.node and innermost.start == placed.start
                if is_all and not _is_discarded(root, placed):
                    problem = "is all that its own label stands for"
            if problem:
                faults.append(
                    Fault("bad-label", placed.start, end, text[placed.start : end], problem)
                )
    return faults
