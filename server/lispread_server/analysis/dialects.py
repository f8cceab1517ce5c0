"""The system that links each kind of dialect, by the name that its vocabulary gives."""

from lispread.tooling import Vocabulary
from lispread_server.analysis.common_lisp.packages import Packages
from lispread_server.analysis.racket.modules import RacketModules
from lispread_server.analysis.scheme.libraries import Libraries
from lispread_server.analysis.scopes.analysis import Analysis, Teacher
from lispread_server.analysis.summaries import Summary
from lispread_server.analysis.system import System
from lispread_server.analysis.view import View

SYSTEMS: dict[str, type[System]] = {
    "racket": RacketModules,
    "libraries": Libraries,
    "packages": Packages,
}


def summary_of(view: View, learned: Teacher | None = None) -> Summary:
    reading = SYSTEMS[view.vocabulary.module_system].reading
    return reading(Analysis(view, reading.hidden_definitions(view), learned)).summary()


def has_findable_names(vocabulary: Vocabulary) -> bool:
    return SYSTEMS[vocabulary.module_system].needs_index


def findable_names(view: View) -> list[str]:
    """Those by which the index is asked for this file."""
    if not has_findable_names(view.vocabulary):
        return []
    return sorted(summary_of(view).interface.findable)
