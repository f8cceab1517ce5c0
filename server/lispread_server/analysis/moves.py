"""How a path that is written in a file changes when files move."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import PurePath

Moved = Callable[[str], str]  # from each path to the one that it will have


def relative(target: str, folder: str) -> str | None:
    """With `/`. None if it is on another drive, or would need escapes in a string."""
    try:
        found = PurePath(os.path.relpath(target, folder)).as_posix()
    except ValueError:
        return None
    return None if '"' in found or "\\" in found else found


def rewritten(written: str, target: str, base: str, new_base: str, moved: Moved) -> str | None:
    """A new spelling of `target`, which was `written` from `base`. None if the old one holds."""
    old, new = relative(target, base), relative(moved(target), new_base)
    if new is None or new == old or os.path.isabs(written):
        return None
    suffix = os.path.splitext(target)[1]
    is_implied = os.path.basename(written) == os.path.basename(target).removesuffix(suffix)
    return new.removesuffix(suffix) if is_implied and suffix else new
