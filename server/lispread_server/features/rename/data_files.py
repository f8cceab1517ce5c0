"""Files of Lisp text under other suffixes, which a program may read and evaluate."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from lispread_server.analysis.files import listing, text_of
from lispread_server.analysis.sources import Sources, searchable

_STARTS_AS_LISP = re.compile(rb"\s*(?:[(;]|#[|!;]|#lang )")
_HEAD = 256  # bytes
_TEMPLATE = ".in"  # from which a build makes a source


def spelling(sources: Sources, keys: list[str]) -> Iterator[str | None]:
    """Those that hold one of `keys`, and that the project names. None is a chance to pause."""
    paths = sources.mentioning("") if keys else []
    known = {path for path in paths if os.path.isabs(path) and sources.holds(path)}
    for path in _beside_or_just_below(known):
        if path and _starts_as_lisp(path):
            text = searchable(text_of(path))
            if any(searchable(key) in text for key in keys) and _is_named(sources, path):
                yield path
        elif not path:
            yield None


def _beside_or_just_below(known: set[str]) -> Iterator[str | None]:
    folders = set(map(os.path.dirname, known))
    for folder in sorted(folders):
        for path in _entries(folder):
            if path not in known and path not in folders:
                yield from [path, *_entries(path)]
        yield None


def _entries(folder: str) -> list[str]:
    return [os.path.join(folder, name) for name in listing(folder) if not name.startswith(".")]


def _starts_as_lisp(path: str) -> bool:
    if os.path.islink(path) or not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            return bool(_STARTS_AS_LISP.match(file.read(_HEAD)))
    except OSError:
        return False


def _is_named(sources: Sources, path: str) -> bool:
    """By the end of a string, or as a pathname is, by its name and its type."""
    name = os.path.basename(path)
    stem, suffix = os.path.splitext(name)
    texts = (view.text for view in map(sources.view, sources.mentioning(stem)) if view)
    return suffix == _TEMPLATE or any(
        f'{name}"' in text or (f'"{stem}"' in text and f'"{suffix[1:]}"' in text) for text in texts
    )
