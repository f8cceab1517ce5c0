"""Each kind of dialect's rules of spelling, by the name that its vocabulary gives."""

from lispread_server.analysis.common_lisp.spelling import LispSpelling
from lispread_server.analysis.racket.spelling import RacketSpelling
from lispread_server.analysis.scheme.spelling import SchemeSpelling
from lispread_server.analysis.spelling import Spelling, Subject

_SPELLINGS: dict[str, type[Spelling]] = {
    "racket": RacketSpelling,
    "libraries": SchemeSpelling,
    "packages": LispSpelling,
}


def spelling_of(subject: Subject) -> Spelling:
    return _SPELLINGS[subject.home.view.vocabulary.module_system](subject)
