"""What the compiler of each kind of dialect objects to, by the name of its module system."""

from collections.abc import Hashable

from lispread_server.analysis.common_lisp.compiler import LispCompiler
from lispread_server.analysis.compiler import Compiler
from lispread_server.analysis.names import Names
from lispread_server.analysis.racket.compiler import RacketCompiler
from lispread_server.analysis.scheme.compiler import SchemeCompiler
from lispread_server.analysis.view import View

_COMPILERS: dict[str, type[Compiler]] = {
    "racket": RacketCompiler,
    "libraries": SchemeCompiler,
    "packages": LispCompiler,
}


def compiler_of(names: Names, shared: dict[Hashable, object]) -> Compiler:
    return _COMPILERS[names.view.vocabulary.module_system](names, shared)


def may_be_judged(view: View) -> bool:
    """A quick test, which spares the analysis of most files in other languages."""
    return _COMPILERS[view.vocabulary.module_system].may_read(view)
