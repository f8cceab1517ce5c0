"""`lispread init`."""

import argparse
import json
import os
import sys
from collections.abc import Iterable
from typing import NamedTuple

from lispread.tooling import apply_edits
from lispread_server.cli import survey
from lispread_server.cli.inputs import CONFIGS
from lispread_server.cli.status import CLEAN
from lispread_server.cli.terminal import Progress, complain, plural
from lispread_server.features.indentation.formatting import plan_indentation
from lispread_server.features.indentation.learning import Votes, learn, observe
from lispread_server.features.view import View
from lispread_server.layout import Columns, Rule
from lispread_server.project.config import FILE_NAME, Config, parse_config
from lispread_server.project.discovery import Discovery
from lispread_server.project.identity import identify
from lispread_server.project.layouts import Layouts
from lispread_server.project.sources import UnusableError, cause, load

_MOST_RULES = 80


class _Section(NamedTuple):
    title: str
    about: str
    lines: list[str]


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _entry(key: str, value: object, comment: str = "") -> str:
    is_bare = key.isascii() and key.replace("-", "").replace("_", "").isalnum()
    return f"{key if is_bare else _toml(key)} = {_toml(value)}" + f"  # {comment}" * bool(comment)


def _text(sections: Iterable[_Section]) -> str:
    parts = (
        [f"# {line}" for line in each.about.split("\n")]
        + [f"[{each.title}]"] * bool(each.title)
        + each.lines
        for each in sections
        if each.lines
    )
    return "".join("\n" + "\n".join(lines) + "\n" for lines in parts)


def _files(home: str, config: Config) -> list[survey.File]:
    found = Discovery(CONFIGS).search([home])
    for problem in found.problems:
        complain(problem)
    files = []
    for path in found.files:
        try:
            text = load(path).text
        except UnusableError as error:
            complain(str(error))
            continue
        identity = identify(path, text, config)
        # A folder with settings of its own is another project.
        if identity.is_ours and CONFIGS.for_file(path) is CONFIGS.for_folder(home):
            files.append(survey.File(path, text, identity.language))
    return files


def _rules(
    files: list[survey.File], config: Config, layouts: Layouts
) -> list[tuple[str, Rule, str]]:
    votes: dict[str, Votes] = {}
    progress = Progress(len(files))
    for file in files:
        tree = file.parse(config.options)
        if not tree.doubts and not tree.internals.is_broken:
            observe(View(tree), layouts.of(file.path, tree, config), votes)
        progress.advance()
    progress.clear()
    open_votes = {
        head: each
        for head, each in votes.items()
        if head not in config.indent and head.isprintable()
    }
    learnt = learn(open_votes, config.options, _MOST_RULES)
    return [(head, rule, plural(gain, "line")) for head, (rule, gain) in learnt.items()]


def _moved_lines(files: list[survey.File], config: Config, layouts: Layouts) -> int:
    moved = 0
    for file in files:
        tree = file.parse(config.options)
        edits, _ = plan_indentation(View(tree), layouts.of(file.path, tree, config))
        lines = zip(file.text.split("\n"), apply_edits(file.text, edits).split("\n"), strict=True)
        moved += sum(old != new for old, new in lines)
    return moved


def _reader_sections(files: list[survey.File], config: Config) -> list[_Section]:
    reader = []
    if not config.options.implementation and (name := survey.implementation(files, config.options)):
        reader.append(_entry("implementation", name, "every Scheme file here reads in it"))
    macros = survey.macro_characters(files, config.options)
    if macros:
        pairs = ", ".join(_entry(mark, shape) for mark, shape in macros.items())
        reader.append(f"macro-characters = {{ {pairs} }}")
    languages = survey.languages(files, config.options)
    return [
        _Section("reader", "The syntax beyond the standard that was met.", reader),
        _Section(
            "languages",
            "Languages that lispread does not know. A foreign one is neither checked nor indented.",
            [_entry(name, surface) for name, surface in languages.items()],
        ),
    ]


def _with(config: Config, additions: str, home: str) -> Config:
    added = parse_config(additions, home)
    return config._replace(
        options=survey.combined(config.options, added.options), indent=added.indent | config.indent
    )


def run(_: argparse.Namespace) -> int:
    CONFIGS.forget_if_changed()
    home, layouts = os.getcwd(), Layouts(CONFIGS)
    exists = os.path.lexists(FILE_NAME)
    # A new file would hide the one above it, so it starts from nothing.
    config = CONFIGS.for_folder(home) if exists else parse_config("", home)
    files = _files(home, config)
    vendored = survey.vendored(home, files)
    files = [
        file
        for file in files
        if not file.path.startswith(tuple(os.path.join(home, each) for each in vendored))
    ]
    patterns = [f"/{each.replace(os.sep, '/')}" for each in vendored]
    sections = [
        _Section(
            "",
            "Folders that look like copies of other projects.",
            [_entry("exclude", patterns)] * bool(patterns),
        )
    ]
    sections += _reader_sections(files, config)
    rules = _rules(files, _with(config, _text(sections), home), layouts)
    about = (
        "How the code is indented now, and about how many lines each rule keeps in place.\n"
        "A number counts the arguments before a body. A list gives each argument's column."
    )
    entries = [
        _entry(head, rule.offsets if isinstance(rule, Columns) else rule, why)
        for head, rule, why in rules
    ]
    additions = _text([*sections, _Section("indent", about, entries)])
    moved = _moved_lines(files, _with(config, additions, home), layouts)
    total = sum(file.text.count("\n") for file in files)
    if exists:
        print(additions.lstrip("\n"), end="", flush=True)
        said = f"{FILE_NAME} exists and is left as it is. " + (
            "With these additions" if additions else "There is nothing to add, and"
        )
    else:
        _write(f"# Written by `lispread init`, for you to review.\nversion = 1\n{additions}")
        said = f"Wrote {FILE_NAME}. With it"
    print(
        f"{said} `lispread fmt` would move {moved:,} of {plural(total, 'line')}.", file=sys.stderr
    )
    return CLEAN


def _write(text: str) -> None:
    try:
        with open(FILE_NAME, "x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except OSError as error:
        raise UnusableError(f"{FILE_NAME}: not written: {cause(error)}") from None
