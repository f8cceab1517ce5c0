"""The engines name no dialect and no library."""

import ast
import re
from pathlib import Path

import pytest

from lispread.tooling import DIALECTS

ROOT = Path(__file__).parents[1]
FOLDERS = ("racket", "common_lisp", "scheme")
ENGINES = """reader/lispread/parser reader/lispread/values server/lispread_server/features
    server/lispread_server/analysis""".split()
# Each only lists what the dialects' folders offer.
REGISTRIES = tuple(f"analysis/{n}.py" for n in ("compilers", "dialects", "guides", "spellings"))
LIBRARIES = re.compile(r"redex|reduction-relation|syntax-parse|define-signature|guix")


def named_in(source):
    """Its strings and imports that name one. Documentation may."""
    nodes = list(ast.walk(ast.parse(source)))
    prose = {id(each.value) for each in nodes if isinstance(each, ast.Expr)}
    strings = [
        each.value
        for each in nodes
        if isinstance(each, ast.Constant) and isinstance(each.value, str) and id(each) not in prose
    ]
    modules = [each.module or "" for each in nodes if isinstance(each, ast.ImportFrom)]
    return [each for each in strings if each in DIALECTS or LIBRARIES.search(each)] + [
        each for each in modules if set(each.split(".")) & set(FOLDERS)
    ]


@pytest.mark.parametrize("engine", ENGINES)
def test_an_engine_names_none(engine):
    paths = [
        path
        for path in (ROOT / engine).rglob("*.py")
        if path.parent.name not in FOLDERS and not path.as_posix().endswith(REGISTRIES)
    ]
    assert paths
    found = {path.name: named_in(path.read_text("utf-8")) for path in paths}
    assert {name: words for name, words in found.items() if words} == {}


@pytest.mark.parametrize(
    "source", ['x = d == "scheme"', 'x = "redex" in text', "from a.racket.units import b"]
)
def test_a_name_is_noticed(source):
    assert named_in(source)
