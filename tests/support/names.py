"""Asking about names in files on disk, without a server."""

import os
import re

from lispread.tooling import apply_edits
from lispread_server.analysis.folder import Folder
from lispread_server.analysis.project import Project
from lispread_server.features.navigation import calls, descriptions, references
from lispread_server.features.navigation.completion import completions
from lispread_server.features.rename import plan
from lispread_server.project.config import Configs

MARK = re.compile("[¦«»]")


class Opened:
    """A folder whose files do not change."""

    def __init__(self, folder, racket_setting="none"):
        self.sources = Folder([folder], Configs(), racket_setting)
        self.project = Project(self.sources)

    def names(self, path, offset):
        return self.project.around(path, self.sources.view(path), offset)

    def renaming(self, path, offset, new):
        return plan.finished(plan.renaming(self.project, self.names(path, offset), offset, new))


class Marked:
    """Files with `¦` for the cursor, and `«` `»` around the places that a test expects."""

    def __init__(self, project, files, racket_setting="none"):
        home = project({name: MARK.sub("", text) for name, text in files.items()})
        self.folder = Opened(home, racket_setting)
        self.expected = set()
        for name, text in files.items():
            path = os.path.realpath(home / name)
            places = [(m[0], m.start() - n) for n, m in enumerate(MARK.finditer(text))]
            self.expected |= {(path, at) for mark, at in places if mark == "«"}
            for offset in [at for mark, at in places if mark == "¦"]:
                self.path, self.offset = path, offset
        self.names = self.folder.names(self.path, self.offset)

    def answer(self):
        return self.names.answer(self.names.analysis.at(self.offset))

    def places(self):
        return [(each.path, each.start) for each in references.definitions(self.names, self.offset)]

    def definitions(self):
        return set(self.places())

    def references(self):
        found = references.references(self.folder.project, self.names, self.offset, True)
        return {(path, start) for path, spans in found for start, _ in spans}

    def completions(self):
        found = completions(self.folder.project, self.path, self.names.view, self.offset)
        return [each.name for each in found.items]

    def hover(self):
        return descriptions.hover_on_name(self.names, self.offset)

    def signatures(self):
        """Each label, the likeliest first, and the parameter that is marked in that."""
        forms = calls.open_forms(self.names.view, self.offset)
        names = self.folder.project.names(self.path, calls.heads(forms))
        found = calls.signature_help(names, forms, self.offset)
        if found is None:
            return [], None
        first = found.signatures[found.active]
        marked = (
            None if first.active is None else first.label[slice(*first.parameters[first.active])]
        )
        return [first.label, *(e.label for e in found.signatures if e is not first)], marked

    def renaming(self, new):
        return self.folder.renaming(self.path, self.offset, new)

    def renamed(self, new):
        """The files that change, by name. A doubt is a refusal."""
        found = self.renaming(new).certain()
        return {
            os.path.basename(path): apply_edits(found.views[path].text, [c.edit for c in changes])
            for path, changes in found.changes.items()
        }
