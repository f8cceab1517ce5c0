"""What `init` can tell of a project from its text."""

import os
import re
from collections import Counter
from typing import NamedTuple

import attrs

from lispread import Options, Tree, parse
from lispread.tooling import faults_in, readtable_name
from lispread_server.cli.terminal import plural
from lispread_server.project.identity import options_for

_NAMED_LIKE_COPIES = re.compile(
    r"(?i)vendor(ed)?|(third|3rd)[-_]?party|externals?|deps|quicklisp|local-projects|ocicl"
)
_OF_PACKAGE_MANAGERS = (".qlot", ".akku")
_AT_EXPRESSION = re.compile(r"[@◊][^\s()\[\]{}\"]*+[{\[]")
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
        return parse(self.text, self.dialect, options_for(self.text, options))


class Guess(NamedTuple):
    """A setting for `name`. One with a doubt is for its owner to turn on."""

    name: str
    value: str
    doubt: str = ""


def combined(first: Options, second: Options) -> Options:
    """`first`, with what `init` can add from `second`."""
    return attrs.evolve(
        first,
        implementation=first.implementation or second.implementation,
        languages=second.languages + first.languages,
        macro_characters=second.macro_characters + first.macro_characters,
    )


def _as_a_copy(home: str, names: list[str]) -> Guess | None:
    """The outermost folder on a path that is another project, or else that is named like one."""
    by_name = None
    for count, name in enumerate(names, 1):
        pattern = f"/{'/'.join(names[:count])}/"
        if name in _OF_PACKAGE_MANAGERS or os.path.lexists(
            os.path.join(home, *names[:count], ".git")
        ):
            return Guess(pattern, "")
        if by_name is None and _NAMED_LIKE_COPIES.fullmatch(name):
            by_name = Guess(pattern, "", "only its name says so")
    return by_name


def vendored(home: str, files: list[File]) -> list[Guess]:
    """A pattern for each folder that may be a copy."""
    folders = {os.path.relpath(os.path.dirname(file.path), home) for file in files} - {os.curdir}
    found = {guess for each in folders if (guess := _as_a_copy(home, each.split(os.sep)))}
    return sorted(
        each for each in found if each.name.isprintable() and not set(each.name) & set("*?[\\")
    )


def _rejections(tree: Tree) -> int:
    return sum(1 for found in tree.diagnostics if found.condition)


def implementation(files: list[File], options: Options) -> str:
    """The Scheme that most files are written for, if its own reader accepts them all."""
    schemes = [file for file in files if file.dialect == "scheme"]
    signs = Counter(
        name for file in schemes for name, sign in _SIGNS.items() if re.search(sign, file.text)
    )
    # One `guix.scm` only builds a project.
    is_for_guix = 4 * signs["guix"] > signs["guile"] and (signs["guix"] > 1 or len(schemes) == 1)
    signs["guix"] = (signs["guix"] + signs["guile"]) * is_for_guix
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


def _errors(tree: Tree) -> int:
    return sum(1 for found in tree.diagnostics if found.severity == "error")


def _strings(tree: Tree) -> list[str]:
    return [node.text for node in tree.root.walk() if node.kind == "string"]


def _doubt_about_macro(mark: str, shapes: set[str], files: list[File], options: Options) -> str:
    if len(shapes) > 1:
        return "it is used in more than one way"
    pairs = (*options.macro_characters, (mark, min(shapes)))
    declared = attrs.evolve(options, macro_characters=pairs)
    # Also in the files that gave no warning, where it may be a well-known macro.
    for file in files:
        if mark.lower() in file.text or mark.upper() in file.text:
            before, after = file.parse(options), file.parse(declared)
            if _errors(after) > _errors(before):
                return "a file would then have an error"
            if _strings(after) != _strings(before):
                return "it would change how a string reads"
    return ""


def macro_characters(files: list[File], options: Options) -> list[Guess]:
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
    return [
        Guess(mark, min(seen), _doubt_about_macro(mark, seen, files, options))
        for mark, seen in sorted(shapes.items())
        if "" not in seen and mark.isprintable()
    ]


def readtables(files: list[File], options: Options) -> list[str]:
    """Those that keep files from being indented."""
    doubts = ((file, each) for file in files for each in file.parse(options).doubts)
    unsure = ((f, each) for f, each in doubts if not (each.keeps_layout or each.hides_delimiters))
    return sorted({readtable_name(f.text, each.start) for f, each in unsure} - {""})


def _surface(tree: Tree) -> str:
    """What one file of an unknown language shows for certain, if anything."""
    data = [node for node in tree.root.children if node.is_datum]
    if data and all(node.kind == "list" for node in data):
        return "" if tree.diagnostics or _AT_EXPRESSION.search(tree.text) else "s-expression"
    return "foreign" if len(data) > 1 and not _has_forms(tree) else ""


def _has_forms(tree: Tree) -> bool:
    return "\n(" in tree.text


def languages(files: list[File], options: Options) -> list[Guess]:
    """An unknown language is declared only if all its files show the same."""
    surfaces: dict[str, list[str]] = {}
    with_forms = Counter[str]()
    for file in files:
        tree = file.parse(options)
        for _, name in _places(tree, "unknown-language")[:1]:
            surfaces.setdefault(name, []).append(_surface(tree))
            with_forms[name] += _has_forms(tree)
    found = []
    for name, seen in sorted(surfaces.items()):
        likely = "s-expression" if 2 * with_forms[name] >= len(seen) else "foreign"
        others = len(seen) - seen.count(likely)
        doubt = f"not clear from {plural(others, 'file')} of {len(seen):,}" if others else ""
        found.append(Guess(name, likely, doubt))
    return [each for each in found if each.name.isprintable()]
