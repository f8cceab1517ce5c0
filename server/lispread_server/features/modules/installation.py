"""Where Racket's collections are: in an installation, and in the packages of a workspace.

Nothing is run. An installation is found by where its program is, and read through its `links.rktd`.
"""

import contextlib
import glob
import os
import re
import shutil
from functools import cache

from lispread import ReadError, Symbol, read

_USUAL_PLACES = ("/Applications/Racket*", "C:/Program Files/Racket*", "~/racket")
_USER_LINKS = ("~/.local/share/racket", "~/.racket", "~/Library/Racket", "~/AppData/Roaming/Racket")
_COLLECTION = re.compile(r"""\(define\s+collection\s+(?:"([^"]+)"|'(multi))""")

Collections = dict[str, list[str]]  # the folders of each top-level collection


def listing(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except (OSError, ValueError):
        return []


def _text(path: str) -> str:
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return file.read(1 << 20)
    except (OSError, ValueError):
        return ""


def _add_each_in(found: Collections, folder: str) -> None:
    for name in listing(folder):
        if "." not in name:
            found.setdefault(name, []).append(os.path.realpath(os.path.join(folder, name)))


def _add_links(found: Collections, links: str) -> None:
    entries: list[object] = []
    with contextlib.suppress(ReadError):
        entries = [e for table in read(_text(links)) if isinstance(table, list) for e in table]
    for entry in entries:
        if isinstance(entry, list) and len(entry) > 1:
            parts = entry[1] if isinstance(entry[1], list) else [entry[1]]
            steps = [os.fsdecode(each) if isinstance(each, bytes | str) else ".." for each in parts]
            folder = os.path.realpath(os.path.join(os.path.dirname(links), *steps))
            if isinstance(entry[0], Symbol):
                _add_each_in(found, folder)
            else:
                found.setdefault(str(entry[0]), []).append(folder)


def _collects_folder(setting: str) -> str | None:
    program = setting or shutil.which("racket")
    places = [os.path.realpath(os.path.expanduser(program))] if program else []
    if not setting:
        places += [p for each in _USUAL_PLACES for p in glob.glob(os.path.expanduser(each))[::-1]]
    for place in places:
        for prefix in (place, os.path.dirname(place), os.path.dirname(os.path.dirname(place))):
            for below in ("", "collects", "share/racket/collects"):
                if os.path.isfile(os.path.join(prefix, below, "racket", "base.rkt")):
                    return os.path.normpath(os.path.join(prefix, below))
    return None


@cache
def installed(setting: str) -> Collections:
    """`setting` is a folder or a program, "none", or empty to look in the usual places."""
    found: Collections = {}
    collects = None if setting == "none" else _collects_folder(setting)
    if collects is not None:
        _add_each_in(found, collects)
        home = os.path.dirname(collects)
        personal = [
            p for each in _USER_LINKS for p in glob.glob(os.path.expanduser(f"{each}/*/links.rktd"))
        ]
        for links in (f"{home}/links.rktd", f"{home}/share/links.rktd", *personal):
            _add_links(found, links)
    return found


@cache
def _prefixes(setting: str) -> tuple[str, ...]:
    return tuple(
        os.path.join(folder, "") for each in installed(setting).values() for folder in each
    )


def is_installed(path: str, setting: str) -> bool:
    return path.startswith(_prefixes(setting))


def of_workspace(folders: list[str], importer: str) -> Collections:
    """Those of the packages that hold `importer`, or lie beside one that does or near the top."""
    places = [os.path.dirname(importer)] if os.path.isabs(importer) else []
    while places and os.path.dirname(places[-1]) != places[-1]:
        places.append(os.path.dirname(places[-1]))
    packages = [place for place in places if os.path.isfile(os.path.join(place, "info.rkt"))]
    for parent in {*folders, *(os.path.dirname(each) for each in packages[-1:] if folders)}:
        packages += [parent, *(os.path.join(parent, name) for name in listing(parent))]
    found: Collections = {}
    for package in dict.fromkeys(packages):
        info = _text(os.path.join(package, "info.rkt"))
        said = _COLLECTION.search(info)
        if said and said[2]:
            _add_each_in(found, package)
        elif said or "deps" in info:
            name = said[1] if said else os.path.basename(package)
            found.setdefault(name, []).append(os.path.realpath(package))
    return found
