"""The order in which an inference rule binds: its inputs, each premise, then its outputs."""

from __future__ import annotations

import re
from typing import Final

from lispread.tooling import Placed
from lispread_server.analysis.scopes.parts import is_form, parts_of
from lispread_server.analysis.view import View

# What a part is. Each is the number of a choice in the rule that an `inference` term names.
MATCHED: Final = 0
BUILT: Final = 1
CONDITION: Final = 2
UNKNOWN: Final = 3  # a premise whose modes this file does not give

_LINE: Final = re.compile(r"[-—]{3,}")
_CONDITIONS: Final = ("where", "side-condition")

Step = tuple[int, Placed]


def _arguments(view: View, judgment: Placed, inputs: int, outputs: int) -> list[Step]:
    """Its head is among what is built. With no `#:mode` for it, there is nothing."""
    head = re.escape(view.head(judgment.node, judgment.start))
    declared = re.search(rf"#:mode\s+[(\[]{head}((?:\s+[IO])*)\s*[)\]]", view.text)
    parts = parts_of(judgment)
    modes = declared.group(1).split() if declared else []
    if declared is None or len(modes) != len(parts) - 1:
        return []
    roles = [BUILT] + [inputs if mode == "I" else outputs for mode in modes]
    return list(zip(roles, parts, strict=True))


def steps_of(view: View, rule: Placed) -> list[Step]:
    """The conclusion is below the line, or first if there is no line."""
    parts = parts_of(rule)
    lists = [each for each in parts if is_form(each)]
    if not lists:
        return []
    has_line = any([_LINE.fullmatch(each.source(view.text)) for each in parts])
    conclusion = lists.pop(-1 if has_line else 0)
    own = _arguments(view, conclusion, MATCHED, BUILT) or [(UNKNOWN, conclusion)]
    steps = [step for step in own if step[0] == MATCHED]
    for premise in lists:
        if view.head(premise.node, premise.start).startswith(_CONDITIONS):
            steps.append((CONDITION, premise))
        else:
            steps += _arguments(view, premise, BUILT, MATCHED) or [(UNKNOWN, premise)]
    rest = [(BUILT, each) for each in parts if not is_form(each)]
    return steps + [step for step in own if step[0] != MATCHED] + rest
