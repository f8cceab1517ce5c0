"""What `init` can tell of a project from its text."""

import os
import re
from collections import Counter
from typing import NamedTuple

import attrs

from lispread import Options, Tree, parse
from lispread.tooling import faults_in

_VENDORED = re.compile(
    r"(?i)vendor(ed)?|(third|3rd)[-_]?party|externals?|deps|quicklisp|local-projects|ocicl|\.qlot|\.akku"
)
_SIGNS = {
    "guix": r"\((?:guix|gnu) (?:packages|gexp|services)",
    "guile": r"\((?:define-module \(|use-modules\s)",
    "chicken": r"\(chicken[ .]\w|\(foreign-lambda",
    "gauche": r"\((?:select-module\s|use gauche\.)",
    "gambit": r"\(##(?:include|namespace|declare)",
    "gerbil": r"\(import[^()]*+:std/",
    "chez": r"\(chezscheme\)",
    "mit": r"\(declare \(usual-integrations",
    "chibi": r"\(chibi[ )]",
    "kawa": r"\((?:define-simple-class|module-name)\s",
}


class File(NamedTuple):
    path: str
    text: str
    dialect: str

    def parse(self, options: Options) -> Tree:
        return parse(self.text, self.dialect, options)


def combined(first: Options, second: Options) -> Options:
    """`first`, with what `init` can add from `second`."""
    return attrs.evolve(
        first,
        implementation=first.implementation or second.implementation,
        languages=second.languages + first.languages,
        macro_characters=second.macro_characters + first.macro_characters,
    )


def vendored(home: str, files: list[File]) -> list[str]:
    """Folders with a name for copies, or a repository of their own. Each ends in a slash."""
    found = set()
    for folder in {os.path.relpath(os.path.dirname(file.path), home) for file in files} - {
        os.curdir
    }:
        names = folder.split(os.sep)
        for count, name in enumerate(names, 1):
            place = os.path.join(*names[:count], "")
            if _VENDORED.fullmatch(name) or os.path.lexists(os.path.join(home, place, ".git")):
                found.add(place)
                break
    return sorted(each for each in found if each.isprintable() and not set(each) & set("*?["))


def _rejections(tree: Tree) -> int:
    return sum(1 for found in tree.diagnostics if found.condition)


def implementation(files: list[File], options: Options) -> str:
    """The Scheme that most files are written for, if its own reader accepts them all."""
    schemes = [file for file in files if file.dialect == "scheme"]
    signs = Counter(
        name for file in schemes for name, sign in _SIGNS.items() if re.search(sign, file.text)
    )
    signs["guix"] += signs["guile"] * bool(signs["guix"])
    for name, count in signs.most_common(1):
        strict = attrs.evolve(options, implementation=name)
        is_alone = all(2 * n < count for other, n in signs.items() if other not in (name, "guile"))
        if (
            count
            and is_alone
            and all(_rejections(f.parse(strict)) <= _rejections(f.parse(options)) for f in schemes)
        ):
            return name
    return ""


def _places(tree: Tree, code: str) -> list[tuple[int, str]]:
    faults = faults_in(tree.internals.strict.root)
    return [(base + fault.start, fault.details[0]) for fault, base in faults if fault.code == code]


def macro_characters(files: list[File], options: Options) -> dict[str, str]:
    """The unknown `#` macros, as far as plain data always follow them."""
    shapes: dict[str, set[str]] = {}
    for file in files:
        tree = file.parse(options)
        for start, _ in _places(tree, "unknown-reader-macro"):
            mark, after = file.text[start : start + 2], file.text[start + 2 : start + 3]
            closer = {"{": "}", "[": "]"}.get(mark[1:])
            shape = f"until {closer}" if closer else "prefix" if after in "('`\"" else "token"
            is_raw = any(doubt.start == start for doubt in tree.doubts) or mark[1:].isdigit()
            shapes.setdefault(mark, set()).add("" if is_raw or not mark[1:].strip() else shape)
    return {
        mark: min(seen)
        for mark, seen in sorted(shapes.items())
        if "" not in seen and mark.isprintable()
    }


def languages(files: list[File], options: Options) -> dict[str, str]:
    """An unknown language is taken for S-expressions only if its files hold nothing but lists."""
    found: dict[str, str] = {}
    for file in files:
        tree = file.parse(options)
        for _, name in _places(tree, "unknown-language")[:1]:
            data = [node.kind for node in tree.root.children if node.is_datum]
            is_plain = (
                set(data) == {"list"} and not tree.diagnostics and found.get(name) != "foreign"
            )
            found[name] = "s-expression" if is_plain else "foreign"
    return {name: surface for name, surface in sorted(found.items()) if name.isprintable()}
