"""From a `#1#` to its `#1=`."""

from lispread.tooling import Placed, kinds, label_name, label_scopes
from lispread_server.analysis.view import View
from lispread_server.features.selection import path_near


def labelled(view: View, offset: int) -> Placed | None:
    """The label, with its datum, that a reference at `offset` names."""
    reference = path_near(view, offset)[-1]
    if reference.node.kind != kinds.LABEL_REFERENCE:
        return None
    name = label_name(view.text, reference)
    for scope in label_scopes(view.root):
        if any([each.start == reference.start for each in scope]):
            for each in scope[::-1]:
                is_label = each.node.kind == kinds.LABEL and each.start < reference.start
                if is_label and label_name(view.text, each) == name:
                    return each
    return None
