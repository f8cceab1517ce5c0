"""Files as people save them, and the limits."""

import codecs
import json

import pytest

TEXT = "#lang racket/base\n; café\n(f\t1)\f\n(g 1/0)\n"
ERROR = ("division-by-zero", 4, 4)


@pytest.fixture
def findings(project, run):
    def check(content):
        project({"a.rkt": content})
        rows = json.loads(run("check", "--format", "json").out)
        return [(row["code"], row["line"], row["column"]) for row in rows]

    return check


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (TEXT, [ERROR]),
        ("\ufeff" + TEXT, [ERROR]),
        (TEXT.replace("\n", "\r\n"), [ERROR]),
        (TEXT.replace("\n", "\r\n", 2).rstrip(), [ERROR]),
        ("", []),
        (TEXT.encode("utf-16"), [("utf-16", 1, 1), ERROR]),
        (codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"), [("utf-16", 1, 1), ERROR]),
        ((TEXT + "; é").encode("latin-1"), [("not-utf-8", 2, 6), ERROR]),
        ("; a\r(f)\r", [("code-in-comment", 1, 4)]),
        (b'#reader(lib"read.ss""wxme")WXME0109 ## \n\xff)))', [("foreign-text", 1, 1)]),
        (b"#~\x038.7\x00\x01\xff)))", [("foreign-text", 1, 1)]),
        (b"\x7fELF\x02\x01\x01\x00\x00\x00\xff)))", [("foreign-text", 1, 1)]),
        (
            '1/0 ; lispread: ignore[division-by-zero]\n1/0 "; lispread: ignore[division-by-zero]"',
            [("division-by-zero", 2, 1)],
        ),
    ],
    ids=range(13),
)
def test_saved_files(findings, content, expected):
    assert findings(content) == expected


def test_only_the_first_hundred_findings_are_shown(project, run):
    project({"a.rkt": "1/0\n" * 130})
    lines = run("check", "--format", "concise").out.splitlines()
    assert len(lines) == 101
    assert lines[-1] == "a.rkt:101:1: error: 30 more from here on, not shown [too-many-findings]"


def test_files_over_a_limit_are_refused(project, run):
    with open(project({"deep.rkt": "(" * 10_001}) / "large.rkt", "wb") as large:
        large.truncate(65 << 20)
    status, out, err = run("check", "--format", "concise")
    assert status == 2
    assert "deep.rkt:1:1: error: not checked: nesting is over the limit of 10,000" in out
    assert "large.rkt: not read, since it is over the limit of 64 MB" in err
