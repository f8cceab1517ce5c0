"""`lispread tree`. Neither format recurses, since a tree may be 10,000 deep."""

import argparse
import json
import sys
from collections.abc import Iterator

from lispread import Node
from lispread_server.cli.inputs import open_input
from lispread_server.cli.main import CLEAN, FOUND
from lispread_server.cli.terminal import visible

_DEEPEST_INDENT = 100


def dump(root: Node) -> Iterator[str]:
    pending = [(root, 0)]
    while pending:
        node, depth = pending.pop()
        children = node.children
        line = f"{'  ' * min(depth, _DEEPEST_INDENT)}{node.kind} {node.start}..{node.end}"
        if not children and node is not root:
            line += " " + visible(json.dumps(node.text, ensure_ascii=False))
        yield line + "\n"
        pending += [(child, depth + 1) for child in children[::-1]]


def _as_json(root: Node) -> Iterator[str]:
    pending: list[Node | str] = ["\n", root]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            yield node
            continue
        yield f'{{"kind": "{node.kind}", "start": {node.start}, "end": {node.end}, '
        if node is root or node.children:
            yield '"children": ['
            pending.append("]}")
            for index, child in enumerate(node.children[::-1]):
                pending += [", ", child] if index else [child]
        else:
            yield f'"text": {json.dumps(node.text)}}}'


def run(arguments: argparse.Namespace) -> int:
    tree = open_input(arguments.path, arguments).tree
    sys.stdout.writelines((_as_json if arguments.json else dump)(tree.root))
    return FOUND if any(found.severity == "error" for found in tree.diagnostics) else CLEAN
