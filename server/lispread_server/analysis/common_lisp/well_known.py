"""The exports of packages that come with SBCL, or that many programs use, with none installed."""

import os
from functools import cache

from lispread_server.analysis.common_lisp.declarations import Package

STANDARD = "common-lisp"
USED_BY_USER = ("sb-alien", "sb-debug", "sb-ext", "sb-gray", "sb-profile")


@cache
def _packages() -> dict[str, Package]:
    """`bench/standard_names.py` writes the table. A line is a package's names, `=`, its exports."""
    found: dict[str, Package] = {}
    with open(os.path.join(os.path.dirname(__file__), "exports.txt"), encoding="utf-8") as table:
        for line in table:
            names, _, exports = line.partition(" = ")
            name, *nicknames = names.split()
            package = Package(name, True, tuple(nicknames), exports=frozenset(exports.split()))
            found |= dict.fromkeys(names.split(), package)
    return found


def well_known(name: str) -> tuple[Package, ...]:
    return (_packages()[name],) if name in _packages() else ()
