"""The module paths of a file, after a move."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from lispread import Edit
from lispread_server.analysis.files import folders_above
from lispread_server.analysis.modules.transfers import Source
from lispread_server.analysis.moves import Moved, relative, rewritten
from lispread_server.analysis.view import Span, View

# What a module's path may hold without `file`. Only its last part may have a suffix.
_PLAIN = re.compile(r"(?:(?:[\w+-]+|\.\.?)/)*[\w+.-]+", re.ASCII)


def _base(importer: str, target: str, name: str) -> str:
    """The folder from which a relative name was found: the importer's, or one above it."""
    inner = os.path.dirname(name)
    for folder in folders_above(importer):
        if os.path.realpath(os.path.join(folder, inner)) == os.path.dirname(target):
            return folder
    return ""


def _in_collection(name: str, target: str, moved: Moved) -> str | None:
    collection, _, rest = name.partition("/")
    root = folders_above(target)[rest.count("/")]
    inner = relative(moved(target), moved(root))
    if inner is None or inner.startswith("..") or inner == relative(target, root):
        return None
    return f"{collection}/{inner if '.' in rest else inner.removesuffix('.rkt')}"


def edits(
    view: View, path: str, span: Span, source: Source, target: str, moved: Moved
) -> Iterator[Edit]:
    """For one module path, which is at `span` and leads to `target`."""
    at = view.text.find(source.name, *span)
    new = None
    if source.kind == "collection":
        new = _in_collection(source.name, target, moved)
    elif source.kind in ("file", "included") and (base := _base(path, target, source.name)):
        is_beside = base == os.path.dirname(path) and not source.is_searched
        new_base = os.path.dirname(moved(path)) if is_beside else moved(base)
        new = rewritten(source.name, target, base, new_base, moved)
    if new is None or at < 0:
        return
    end = at + len(source.name)
    is_wrapped = view.text[span[0] : at].rstrip('" ').endswith("file")
    if _PLAIN.fullmatch(new) or source.kind == "included" or is_wrapped:
        yield Edit(at, end, new)
    elif source.kind == "file":
        yield Edit(at - 1, end + 1, f'(file "{new}")')
