"""Patterns as in `.gitignore`, relative to a folder."""

import os
from collections.abc import Iterable


class Globs:
    def __init__(self, folder: str, patterns: Iterable[str]) -> None:
        """Raises ValueError for a malformed pattern."""
        from pathspec import GitIgnoreSpec  # noqa: PLC0415  (slow to import, and often not needed)

        self._prefix = os.path.join(os.path.abspath(folder), "")
        self._spec = GitIgnoreSpec.from_lines(patterns)

    def verdict(self, path: str, is_folder: bool = False) -> bool | None:
        """For an absolute path: True if it matches, False if a `!` takes it back, else None."""
        relative = path.removeprefix(self._prefix).replace(os.sep, "/")
        return self._spec.check_file(relative + "/" * is_folder).include
