"""The process that reads a workspace's files, so that the server never waits for one.

It takes a JSON job on standard input and prints JSON lines: the paths that are gone and how many
have changed, then an entry for each of those.
"""

import contextlib
import gc
import json
import os
import sys
from pathlib import Path

from lispread import parse
from lispread.syntax.lines import LineIndex
from lispread_server.features.outline import definitions
from lispread_server.features.view import View
from lispread_server.lsp.positions import Positions
from lispread_server.lsp.replies import flat_symbols
from lispread_server.project.config import Configs
from lispread_server.project.discovery import Discovery
from lispread_server.project.sources import UnusableError, load


def entry(view: View, uri: str, positions: Positions, all_kinds: bool) -> tuple[str, str]:
    """The names in lower case, between line feeds, and a line of JSON for each one's symbol."""
    symbols = flat_symbols(definitions(view), "", positions, all_kinds)
    names = "".join(f"\n{symbol['name'].lower()}" for symbol in symbols) + "\n"
    rows = [
        [
            each["name"],
            each["kind"],
            each.get("containerName"),
            *(
                at[key]
                for at in each["location"]["range"].values()
                for key in ("line", "character")
            ),
        ]
        for each in symbols
    ]
    return names, "\n".join([uri, *(json.dumps(row, separators=(",", ":")) for row in rows)])


def main() -> None:
    gc.disable()
    if hasattr(os, "nice"):
        os.nice(10)
    job = json.load(sys.stdin)
    configs = Configs()
    stamps = {}
    for path in Discovery(configs).search(job["folders"]).files:
        with contextlib.suppress(OSError):
            stamps[path] = os.stat(path).st_mtime_ns
    changed = [path for path, stamp in stamps.items() if job["known"].get(path) != stamp]
    print(
        json.dumps([[path for path in job["known"] if path not in stamps], len(changed)]),
        flush=True,
    )
    for path in changed:
        try:
            text, config = load(path).text, configs.for_file(path)
        except UnusableError:
            continue
        view = View(parse(text, config.dialect_for(path, text), config.options))
        positions = Positions(LineIndex(text), job["encoding"])
        found = entry(view, Path(path).as_uri(), positions, job["allKinds"])
        print(json.dumps([path, stamps[path], *found]))


if __name__ == "__main__":
    main()
