"""The source files that Debian installs with Racket, SBCL and Guile."""

import random

import pytest

import lispread
from lispread.syntax.diagnostics import apply_edits
from lispread_server.project.config import DEFAULT
from lispread_server.project.identity import identify
from support.emacs_indentation import compare
from support.pipes import Pipes, at, every_request
from support.real_readers import ask_racket, corpus, source
from support.slips import kinds_of, make_slip, same_code, usable_files

pytestmark = pytest.mark.external


@pytest.mark.parametrize(
    ("dialect", "least"), [("racket", 5000), ("common-lisp", 900), ("scheme", 300)]
)
def test_no_errors_and_few_warnings(dialect, least):
    paths = corpus(dialect)
    assert len(paths) > least
    with_severity = {"error": set(), "warning": set(), "info": set()}
    for path in paths:
        text = source(path)
        for found in identify(str(path), text, DEFAULT).parse(text, DEFAULT).diagnostics:
            with_severity[found.severity].add(path)
    assert with_severity["error"] == set()
    assert len(with_severity["warning"]) < 0.03 * len(paths)
    assert len(with_severity["info"]) < 0.01 * len(paths)


@pytest.mark.parametrize(
    ("implementation", "packages", "least"),
    [
        ("guile", ["guile-3.0-libs"], 300),
        ("chez", ["chezscheme", "scheme-chez-srfi"], 100),
        ("gambit", ["libgambit4"], 30),
        ("mit", ["mit-scheme"], 150),
    ],
)
def test_each_schemes_own_files_read_strictly_and_leniently(implementation, packages, least):
    paths = corpus("scheme", packages)
    assert len(paths) >= least
    for options in (lispread.Options(), lispread.Options(implementation=implementation)):
        trees = {path: lispread.parse(source(path), "scheme", options) for path in paths}
        assert [p for p, tree in trees.items() if any(d.condition for d in tree.diagnostics)] == []


def test_spans_equal_those_of_read_syntax():
    texts = [source(path) for path in corpus("racket")[::8]]
    bodies = [
        text.partition("\n")[2]
        for text in texts
        if text.startswith(("#lang racket/base\n", "#lang racket\n"))
        and not ("#reader" in text or "\r" in text)
    ]
    assert len(bodies) > 200
    for body, answer in zip(bodies, ask_racket(bodies, "code", spans=True), strict=True):
        nodes = lispread.parse(body).root.walk()
        ours = {(node.start, node.end) for node in nodes if node.is_datum or node.kind == "prefix"}
        assert set(map(tuple, answer["spans"])) <= ours


def test_a_bad_literal_in_the_code_of_a_document_is_found():
    rng, tried = random.Random(1), 0
    for path in corpus("racket")[::3]:
        text = source(path)
        if text.startswith(("#lang scribble/", "#lang at-exp")):
            tree = lispread.parse(text)
            lists = [node for node in tree.root.walk() if node.kind == "list"]
            if lists:
                place = rng.choice(lists).start + 1
                found = tree.edit(place, place, "#\\bogus ").diagnostics
                assert ("bad-character", place) in [(each.code, each.start) for each in found]
                tried += 1
    assert tried > 200


@pytest.mark.parametrize("dialect", ["racket", "common-lisp"])
def test_the_best_fix_restores_most_slips(dialect):
    rng, restored = random.Random(1), []
    for text in rng.choices(usable_files(dialect, half=1), k=500):
        slip = make_slip(lispread.parse(text, dialect), rng.choice(kinds_of(dialect)), rng)
        broken = slip.text if slip else text
        if found := lispread.parse(broken, dialect).diagnostics:
            edits = found[0].fixes[0].edits if found[0].fixes else []
            restored.append(
                len(found) == 1 and same_code(apply_edits(broken, edits), text, dialect)
            )
    assert len(restored) > 400
    assert sum(restored) > 0.9 * len(restored)


def test_no_request_fails_on_a_thousand_damaged_files():
    rng = random.Random(1)
    dialects = ["racket", "common-lisp", "scheme"]
    paths = [path for each in dialects for path in corpus(each) if path.stat().st_size < 30_000]
    with_errors = 0
    with Pipes() as server:
        server.start()
        for path in rng.sample(paths, 1000):
            text = source(path)
            for _ in range(rng.randint(1, 3)):
                place = rng.randint(0, len(text))
                typed = rng.choice(["", "#|", "#;", "\r", "😀", *"()[]{}\"|\\#@'"])
                text = text[:place] + typed + text[place + rng.choice([0, 1, 40]) :]
            with_errors += bool(server.open(text, path.as_uri()).diagnostics())
            lines = text[:place].split("\n")
            every_request(server, at(len(lines) - 1, len(lines[-1])))
            server.close()
    assert with_errors > 500


@pytest.mark.parametrize("dialect", ["common-lisp", "scheme"])
def test_indentation_is_that_of_emacs(dialect):
    total, differing = compare(dialect, count=80, seed=2)
    assert total > 5000
    assert len(differing) < 0.02 * total
