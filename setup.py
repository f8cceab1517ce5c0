"""Compiles the hot modules with mypyc. Without a C compiler they run as they are."""

import os
import sys
from pathlib import Path

from setuptools import setup

# Modules with attrs classes stay interpreted, and so does what only cold paths use.
HOT = """
    reader/lispread/syntax/*.py reader/lispread/parser/*.py reader/lispread/parser/recovery/*.py
    reader/lispread/dialects/*.py reader/lispread/dialects/*/*.py
    server/lispread_server/features/*.py server/lispread_server/features/*/*.py
    server/lispread_server/lsp/positions.py server/lispread_server/lsp/encoding.py
"""
COLD = """
    __init__ cursor data diagnostics dialect hover number_values registry review rules vocabulary
    weights wording
"""


def compiled_modules():
    # Binaries built in place would shadow later edits of the source.
    builds = {"bdist_wheel", "build_ext", "build"} & set(sys.argv)
    if not builds or os.environ.get("LISPREAD_INTERPRETED"):
        return []
    from mypyc.build import mypycify  # noqa: PLC0415

    paths = [path for pattern in HOT.split() for path in sorted(Path().glob(pattern))]
    hot = [path.as_posix() for path in paths if path.stem not in COLD.split()]
    extensions = mypycify(hot, opt_level="2", debug_level="0", group_name="lispread_core")
    for extension in extensions:
        extension.optional = True
    return extensions


setup(ext_modules=compiled_modules())
