"""The process that reads a workspace's files, so that the server never waits for one.

It takes a JSON job on standard input and prints JSON lines: a survey of the paths that the job
names, then an entry for each file there that has changed. Files go by their real paths.
"""

import gc
import json
import os
import re
import sys
from functools import cache
from pathlib import Path

from lispread.tooling import LineIndex
from lispread_server.analysis.dialects import findable_names
from lispread_server.analysis.files import is_within
from lispread_server.analysis.sources import macro_names_in, words_of
from lispread_server.analysis.view import View
from lispread_server.features.outline import definitions
from lispread_server.lsp.positions import Json, Positions
from lispread_server.lsp.replies import flat_symbols
from lispread_server.project.config import Configs
from lispread_server.project.discovery import Discovery
from lispread_server.project.git import Listing, is_ignored, sight_from
from lispread_server.project.identity import Identity, identify
from lispread_server.project.sources import UnusableError, load, stamp

_FEW = 20  # files, which a query may be waiting for
_RAW_BYTE = re.compile("[\ud800-\udfff]")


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


_sight_from = cache(sight_from)


def _is_hidden(path: str, top: str) -> bool:
    """Git is asked only about what the ignore files hide, which it may track all the same."""
    if not is_ignored(path, top):
        return False
    sight = _sight_from(top)
    return not isinstance(sight, Listing) or sight.hides(path, os.path.isdir(path))


def _is_searched(path: str, job: Json) -> bool:
    if os.path.realpath(path) in job["known"] or path in job["folders"]:
        return True
    return any(is_within(path, top) and not _is_hidden(path, top) for top in job["folders"])


def _read(path: str, configs: Configs, job: Json) -> tuple[object, ...]:
    """The file's entry, its distinct words, the names that others may ask it for, its macros."""
    try:
        # Clients refuse a whole reply for one character that is not valid text.
        text = _RAW_BYTE.sub("\ufffd", load(path).text)
    except UnusableError:
        text = ""
    config = configs.for_file(path)
    identity = Identity(job["dialect"]) if job["dialect"] else identify(path, text, config)
    positions = Positions(LineIndex(text), job["encoding"])
    view = View(identity.parse(text, config))
    words = words_of(text) if identity.is_ours else ""
    return (
        *entry(view, Path(path).as_uri(), positions, job["allKinds"]),
        words,
        "\n".join(findable_names(view)),
        sorted(macro_names_in(text)),
    )


def main() -> None:
    gc.disable()  # trees and summaries have no cycles, and an analysis undoes its own
    job = json.load(sys.stdin)
    configs = Configs(job["settings"])
    found = Discovery(configs, only_lisp=True)
    found.search(path for path in job["paths"] if _is_searched(path, job))
    names = {os.path.realpath(path): path for path in found.files}
    stamps = {real: stamp(real) for real in names}
    changed = [real for real in names if job["known"].get(real) != stamps[real]]
    gone = [real for real in job["known"] if real not in names]
    survey = {"gone": gone, "changed": changed, "folders": found.folders}
    print(json.dumps({**survey, "settings": configs.last_good}), flush=True)
    if hasattr(os, "nice") and len(changed) > _FEW:
        os.nice(10)
    for real in changed:
        print(json.dumps([real, stamps[real], *_read(names[real], configs, job)]), flush=True)


if __name__ == "__main__":
    main()
