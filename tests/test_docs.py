"""The manual's examples run, and its tables are whole."""

import doctest
import re
from pathlib import Path

import pytest

from lispread.syntax.rules import RULES
from lispread_server.features.structure.commands import COMMANDS
from lispread_server.project.config import READER_KEYS, parse_config

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / f"docs/{name}.md").read_text(encoding="utf-8")


def example(name, language):
    return re.search(f"```{language}\n(.*?)```", page(name), re.S)[1]


def test_the_library_examples():
    failed, tried = doctest.testfile(str(ROOT / "docs/library.md"), module_relative=False)
    assert (failed, tried > 10) == (0, True)


def test_the_command_line_example(run, monkeypatch):
    monkeypatch.chdir(ROOT)
    command, _, shown = example("command-line", "console").partition("\n")
    _, out, err = run(*command.split()[2:])
    assert out + err == shown


def test_the_configuration_example():
    assert parse_config(example("configuration", "toml"), ".").indent["with-lock"] == 1


def test_the_table_of_diagnostics():
    rows = re.findall(
        r"(?m)^\| `(.*?)` \| (\w+) \| (.*) \|$", page("diagnostics").replace("\\|", "|")
    )
    assert rows == [(rule.code, rule.severity, rule.summary) for rule in RULES.values()]


@pytest.mark.parametrize(("name", "words"), [("configuration", READER_KEYS), ("editors", COMMANDS)])
def test_every_name_is_listed(name, words):
    assert [word for word in words if f"`{word}`" not in page(name)] == []


def test_links_lead_somewhere():
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\(([\w./-]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path, target)


def test_the_examples_are_what_their_folders_say(run):
    assert run("check", "--fail-on", "warning", str(ROOT / "examples/valid")).status == 0
    assert {run("check", str(path)).status for path in ROOT.glob("examples/broken/*")} == {1}
