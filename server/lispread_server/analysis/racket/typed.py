"""The two small languages in which Typed Racket says what it exports."""

from __future__ import annotations

from collections.abc import Iterator

from lispread.tooling import Placed, kinds
from lispread_server.analysis.modules.specs import SpecReader
from lispread_server.analysis.modules.transfers import Source, Transfer, naming
from lispread_server.analysis.scopes.parts import parts_of, top_level
from lispread_server.analysis.view import View

_OF_LANGUAGES = "typed-racket/minimal"
_OF_TYPES = "type-env-lang.rkt"


def passed_on(view: View, language: Source) -> Iterator[Transfer]:
    """By `(providing (libs (except module name ...) ...) ...)`, which also imports them."""
    reader = SpecReader(view.text)
    for form in top_level(view) if language.name == _OF_LANGUAGES else ():
        head, clauses = reader.split(form)
        for library in reader.split(clauses[0])[1] if head == "providing" and clauses else ():
            words = [reader.word(each) for each in reader.split(library)[1]]
            if words:
                yield Transfer(Source("collection", words[0]), (naming("except", words[1:]),))


def type_names(view: View, language: Source) -> Iterator[Placed]:
    """Each row `[Name type]` defines and exports one."""
    for form in top_level(view) if language.name.endswith(_OF_TYPES) else ():
        parts = parts_of(form) if view.text.startswith("[", form.start) else []
        if parts[1:] and parts[0].node.kind == kinds.SYMBOL:
            yield parts[0]
