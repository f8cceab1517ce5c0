"""The module system of a file's dialect."""

from typing import cast

from lispread_server.features.modules.libraries import Libraries
from lispread_server.features.modules.linking import Kept, System
from lispread_server.features.modules.packages import Packages
from lispread_server.features.modules.racket import RacketModules
from lispread_server.features.modules.summaries import Sources
from lispread_server.features.scopes.analysis import Analysis
from lispread_server.features.view import View

_SYSTEMS: dict[str, type[System]] = {
    "racket": RacketModules,
    "libraries": Libraries,
    "packages": Packages,
}


class Systems:
    """It keeps the summaries of files between requests."""

    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self._kept: dict[str, Kept] = {name: {} for name in _SYSTEMS}

    def of(self, view: View) -> System:
        name = view.vocabulary.module_system
        return _SYSTEMS[name](self.sources, self._kept[name])


def findable_names(view: View) -> list[str]:
    """Those by which the index is asked for this file. Racket finds its modules by their paths."""
    system = _SYSTEMS[view.vocabulary.module_system]
    if system is RacketModules:
        return []
    # A summary needs no other file.
    summary = system(cast(Sources, None), {}).summarise("", Analysis(view, []))
    return sorted(set(filter(None, summary.findable_names())))
