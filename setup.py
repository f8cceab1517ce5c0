"""Compiles the hot modules with mypyc. Without a C compiler they run as they are."""

import os
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

# Modules with attrs classes stay interpreted, and so does what only cold paths use.
HOT = """
    reader/lispread/syntax/*.py reader/lispread/parser/*.py reader/lispread/parser/recovery/*.py
    reader/lispread/parser/recovery/*/*.py
    reader/lispread/dialects/*.py reader/lispread/dialects/*/*.py
    server/lispread_server/features/*.py server/lispread_server/features/indentation/*.py
    server/lispread_server/analysis/scopes/*.py server/lispread_server/analysis/view.py
    server/lispread_server/features/lints/matching.py server/lispread_server/features/lints/walk.py
    server/lispread_server/lsp/positions.py server/lispread_server/lsp/encoding.py
"""
COLD = """
    __init__ at_values cursor descriptions diagnostics dialect doubts form_parts hints hover
    known_forms known_functions layouts learned notation number_values readtables registry rules
    scope_rules shapes titles values vocabulary weights wording
"""


# pre-commit can set no variable for an install, but it can pass an option.
INTERPRETED = bool(os.environ.get("LISPREAD_INTERPRETED")) or "--interpreted" in sys.argv
sys.argv[:] = [each for each in sys.argv if each != "--interpreted"]
COMPILER = ["mypy>=2.5,<2.6", "attrs>=23.2"]


def compiled_modules():
    # Binaries built in place would shadow later edits of the source.
    builds = {"bdist_wheel", "build_ext", "build"} & set(sys.argv)
    if not builds or INTERPRETED:
        return []
    from mypyc.build import mypycify  # noqa: PLC0415

    paths = [path for pattern in HOT.split() for path in sorted(Path().glob(pattern))]
    hot = [path.as_posix() for path in paths if path.stem not in COLD.split()]
    return mypycify(hot, opt_level="2", debug_level="0", group_name="lispread_core")


class AllOrNothing(build_ext):
    """Each module is a stub that loads one shared library, so none is of use without the rest."""

    def run(self):
        try:
            super().run()
        except (BaseError, CCompilerError) as error:
            self.warn(f"lispread will run interpreted, since compiling failed: {error}")
            for path in self.get_outputs():
                Path(path).unlink(missing_ok=True)
            self.extensions = []


setup(
    setup_requires=[] if INTERPRETED else COMPILER,
    ext_modules=compiled_modules(),
    cmdclass={"build_ext": AllOrNothing},
)
