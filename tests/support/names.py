"""Asking about names in files on disk, without a server."""

import os
import re
from pathlib import Path

from lispread.tooling import apply_edits
from lispread_server.features.modules.systems import Systems, findable_names
from lispread_server.features.navigation import references, rename
from lispread_server.features.navigation.names import Names
from lispread_server.features.view import View
from lispread_server.project.config import Configs
from lispread_server.project.identity import identify

MARK = re.compile("[¦«»]")


class Folder:
    """The `Sources` of a folder, whose files do not change."""

    def __init__(self, folder, racket_setting="none"):
        self.folders, self.racket_setting = [os.path.realpath(folder)], racket_setting
        self._configs, self._views = Configs(), {}
        suffixes = (".rkt", ".lisp", ".scm", ".sld", ".sls")
        self.paths = sorted(
            str(p) for p in Path(self.folders[0]).rglob("*") if p.suffix in suffixes
        )
        self._findable = {path: set(findable_names(self.view(path))) for path in self.paths}
        self.systems = Systems(self)

    def view(self, path):
        if path not in self._views:
            text, config = Path(path).read_bytes().decode(), self._configs.for_file(path)
            self._views[path] = View(identify(path, text, config).parse(text, config))
        return self._views[path]

    def stamp(self, path):
        return 0

    def mentioning(self, key):
        return [path for path in self.paths if key.lower() in self.view(path).text.lower()]

    def defining(self, key):
        return [path for path in self.paths if key in self._findable[path]]

    def holds(self, path):
        return path in self.paths

    def names(self, path, offset):
        view = self.view(path)
        return Names.around(path, view, self.systems.of(view), offset)


class Marked:
    """Files with `¦` for the cursor, and `«` `»` around the places that a test expects."""

    def __init__(self, project, files, racket_setting="none"):
        home = project({name: MARK.sub("", text) for name, text in files.items()})
        self.folder = Folder(home, racket_setting)
        self.expected = set()
        for name, text in files.items():
            path = os.path.realpath(home / name)
            places = [(m[0], m.start() - n) for n, m in enumerate(MARK.finditer(text))]
            self.expected |= {(path, at) for mark, at in places if mark == "«"}
            for offset in [at for mark, at in places if mark == "¦"]:
                self.path, self.offset = path, offset
        self.names = self.folder.names(self.path, self.offset)

    def definitions(self):
        return {(each.path, each.start) for each in references.definitions(self.names, self.offset)}

    def references(self):
        found = references.references(self.names, self.offset, True)
        return {(path, start) for path, _, spans in found for start, _ in spans}

    def renamed(self, new):
        """The files that change, by name."""
        edits = rename.rename(self.names, self.offset, new)
        return {
            os.path.basename(p): apply_edits(self.folder.view(p).text, e) for p, e in edits.items()
        }
