"""`lispread init`."""

import argparse
import json
import os
import sys
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from lispread import Tree
from lispread.tooling import apply_edits
from lispread_server.analysis.view import View
from lispread_server.cli import survey
from lispread_server.cli.inputs import CONFIGS
from lispread_server.cli.status import CLEAN
from lispread_server.cli.terminal import Progress, complain, plural
from lispread_server.features.indentation.formatting import plan_indentation
from lispread_server.features.indentation.layouts import Layouts
from lispread_server.features.indentation.learning import Votes, learn, learn_habits, observe, over
from lispread_server.layout import Columns, Habits, Rule
from lispread_server.project.config import DEFAULT, FILE_NAME, Config, parse_config
from lispread_server.project.discovery import Discovery
from lispread_server.project.findings import hints
from lispread_server.project.identity import identify
from lispread_server.project.sources import UnusableError, cause, load

_MOST_RULES = 50
_MOST_TRIED = 500_000  # characters
_DOUBTFUL = "doubtful: "


class _Section(NamedTuple):
    title: str
    about: str
    lines: list[str]


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(name: str) -> str:
    is_bare = name.isascii() and name.replace("-", "").replace("_", "").isalnum()
    return name if is_bare else _toml(name)


def _entry(key: str, value: object, comment: str = "") -> str:
    return f"{_key(key)} = {_toml(value)}" + f"  # {comment}" * bool(comment)


def _if_sure(line: str, guess: survey.Guess) -> str:
    return f"# {line}  # {_DOUBTFUL}{guess.doubt}" if guess.doubt else line


def _guessed(guesses: list[survey.Guess], table: str = "") -> list[str]:
    return [_if_sure(table + _entry(each.name, each.value), each) for each in guesses]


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


def _shows_layout(tree: Tree) -> bool:
    return not tree.internals.is_broken and all(each.keeps_layout for each in tree.doubts)


def _habits(files: list[survey.File], config: Config, layouts: Layouts) -> _Section:
    """From an even sample of the files."""
    size = sum(len(file.text) for file in files)
    step = -(-size // _MOST_TRIED) or 1
    trees = ((file, file.parse(config.options)) for file in files[::step])
    sample = [(View(t), layouts.of(f.path, t, config)) for f, t in trees if _shows_layout(t)]
    habits, gains = learn_habits(sample)
    about = {name: f"about {plural(gain * step, 'line')}" for name, gain in gains.items()}
    lines = [
        _entry(name.replace("_", "-"), value, about.get(name, ""))
        for name, value, usual in zip(Habits._fields, habits, Habits(), strict=True)
        if value != usual
    ]
    return _Section(
        "layout", "The habits of the whole project, and the lines that each keeps.", lines
    )


def _rules(
    files: list[survey.File], config: Config, layouts: Layouts
) -> list[tuple[str, Rule, str]]:
    votes: dict[str, Votes] = {}
    progress = Progress(len(files))
    for file in files:
        tree = file.parse(config.options)
        if _shows_layout(tree):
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
        edits, _ = plan_indentation(
            View(tree), layouts.of(file.path, tree, config), partial(hints, config=config)
        )
        lines = zip(file.text.split("\n"), apply_edits(file.text, edits).split("\n"), strict=True)
        moved += sum(old != new for old, new in lines)
    return moved


def _exclusions(guesses: list[survey.Guess]) -> _Section:
    lines = [f"    {_if_sure(_toml(each.name) + ',', each)}" for each in guesses]
    about = "Folders that look like copies of other projects. Nothing in them is checked."
    return _Section("", about, ["exclude = [", *lines, "]"] if lines else [])


def _not_excluded(files: list[survey.File], config: Config) -> list[survey.File]:
    return [file for file in files if not (config.exclude and config.exclude.covers(file.path))]


def _foreign(files: list[survey.File], config: Config) -> int:
    """How many are, to their end."""
    return sum(
        any(
            doubt.code == "foreign-text" and doubt.end == len(file.text)
            for doubt in file.parse(config.options).doubts
        )
        for file in files
    )


def _reader_sections(files: list[survey.File], config: Config) -> list[_Section]:
    reader = []
    if not config.options.implementation and (name := survey.implementation(files, config.options)):
        reader.append(_entry("implementation", name, "every Scheme file here reads in it"))
    reader += _guessed(survey.macro_characters(files, config.options), "macro-characters.")
    if names := survey.readtables(files, config.options):
        doubt = survey.Guess("", "", "files under these are indented only if none reads raw text")
        reader.append(
            _if_sure(_entry("readtables", sorted({*names, *config.options.readtables})), doubt)
        )
    return [
        _Section("reader", "The syntax beyond the standard that was met.", reader),
        _Section(
            "languages",
            "Languages that lispread does not know. A foreign one is neither checked nor indented.",
            _guessed(survey.languages(files, config.options)),
        ),
    ]


def _with(config: Config, additions: str, home: str) -> Config:
    added = parse_config(additions, home)
    return config._replace(
        exclude=added.exclude,  # the files that `config` excludes were never found
        options=survey.combined(config.options, added.options),
        indent=added.indent | config.indent,
        habits=over(added.habits, config.habits),
    )


def _effects(files: list[survey.File], old: Config, new: Config, layouts: Layouts) -> str:
    kept = _not_excluded(files, new)
    dropped = len(files) - len(kept)
    if new.options.languages != old.options.languages:
        dropped += _foreign(kept, new) - _foreign(kept, old)
    lines = sum(file.text.count("\n") for file in kept)
    return (
        f"`lispread check` would stop checking {dropped:,} of {plural(len(files), 'file')}, and "
        f"`lispread fmt` would move {_moved_lines(kept, new, layouts):,} of {plural(lines, 'line')}"
    )


def run(_: argparse.Namespace) -> int:
    CONFIGS.forget_if_changed()
    home, layouts = os.getcwd(), Layouts(CONFIGS)
    exists = os.path.lexists(FILE_NAME)
    # A new file would hide the one above it, so it starts from nothing.
    config = CONFIGS.for_folder(home) if exists else parse_config("", home)
    every_file = _files(home, config)
    sections = [_exclusions(survey.vendored(home, every_file))]
    files = _not_excluded(every_file, _with(config, _text(sections), home))
    sections += _reader_sections(files, config)
    sections.append(_habits(files, _with(config, _text(sections), home), layouts))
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
    effects = _effects(every_file, config, _with(config, additions, home), layouts)
    if exists:
        print(additions.lstrip("\n"), end="", flush=True)
        said = f"{FILE_NAME} exists and is left as it is. " + (
            "With these additions" if additions else "There is nothing to add:"
        )
    else:
        hides_another = CONFIGS.for_folder(home) is not DEFAULT
        _write(f"# Written by `lispread init`, for you to review.\nversion = 1\n{additions}")
        instead = ", which applies here instead of the one above it" * hides_another
        said = f"Wrote {FILE_NAME}{instead}. With it"
    print(f"{said} {effects}.", file=sys.stderr)
    if doubtful := additions.count(f"  # {_DOUBTFUL}"):
        print(f"Commented out {plural(doubtful, 'doubtful setting')}.", file=sys.stderr)
    return CLEAN


def _write(text: str) -> None:
    try:
        with open(FILE_NAME, "x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except OSError as error:
        raise UnusableError(f"{FILE_NAME}: not written: {cause(error)}") from None
