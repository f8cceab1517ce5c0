"""`lispread hook`, with each assistant's form of event."""

import json

import pytest

BROKEN, MENDED = (
    "(define (f x)\n  (g x)\n\n(define (g x) x)\n",
    "(define (f x)\n  (g x))\n\n(define (g x) x)\n",
)
PATCH = "*** Begin Patch\n*** Update File: src/a.scm\n@@\n+x\n*** End Patch\n"


def hook(run, event):
    return run("hook", stdin=json.dumps(event).encode())


def after_edit(path, **more):
    return {
        "hook_event_name": "PostToolUse",
        "tool_name": "Edit",
        "tool_input": {"file_path": str(path)},
        **more,
    }


@pytest.mark.parametrize(
    "event",
    [
        after_edit,
        lambda path: {
            "hook_event_name": "AfterTool",
            "tool_name": "write_file",
            "cwd": str(path.parent),
            "tool_input": {"file_path": "a.scm"},
        },
        lambda path: {
            "hook_event_name": "afterFileEdit",
            "file_path": "a.scm",
            "workspace_roots": [str(path.parent)],
        },
        lambda path: {
            "agent_action_name": "post_write_code",
            "tool_info": {"file_path": str(path)},
        },
        lambda _: {
            "hook_event_name": "PostToolUse",
            "tool_name": "apply_patch",
            "tool_input": {"command": PATCH},
        },
    ],
    ids=["Claude Code", "Gemini CLI", "Cursor", "Windsurf", "a patch"],
)
def test_a_sure_fix_is_applied_and_told(project, run, event):
    path = project({"src/a.scm": BROKEN}) / "src/a.scm"
    status, out, err = hook(run, event(path))
    assert (status, out, path.read_text()) == (2, "", MENDED)
    assert "fixed: Insert `)`" in err and "read it again" in err
    assert hook(run, event(path)) == (0, "", "")


def test_what_is_left_is_reported_with_the_lints(project, run):
    text = "#lang racket/base\n(define (f x unused)\n  (if x 1))\n"
    path = project({"a.rkt": text}) / "a.rkt"
    status, _, err = hook(run, after_edit(path))
    assert (status, path.read_text()) == (2, text)
    assert [line.rpartition(" ")[2] for line in err.splitlines() if "a.rkt:" in line] == [
        "[malformed-form]"
    ]


@pytest.mark.parametrize(
    "event",
    [
        after_edit("a.py"),
        after_edit("a.el"),
        after_edit("gone.scm"),
        after_edit("vendor/a.scm"),
        after_edit("vendor"),
        after_edit("a\0.scm"),
        after_edit("a.scm", tool_name="Read"),
        after_edit("a.scm", hook_event_name="PreToolUse"),
        {"agent_action_name": "post_read_code", "tool_info": {"file_path": "a.scm"}},
        {"tool_input": {"file_path": 1}, "cwd": None},
        {},
    ],
)
def test_it_is_silent_about_anything_else(project, run, event):
    names = ["a.py", "a.el", "a.scm", "vendor/a.scm"]
    home = project({**dict.fromkeys(names, BROKEN), "lispread.toml": 'exclude = ["vendor/"]'})
    assert hook(run, event) == (0, "", "")
    assert {(home / name).read_text() for name in names} == {BROKEN}


@pytest.mark.parametrize("given", [b"", b"{", b"[]", b"\xff", b"[" * 100_000], ids=len)
def test_bad_json_is_not_for_the_model(run, given):
    status, out, err = run("hook", stdin=given)
    assert (status, out, "as JSON" in err) == (1, "", True)


def test_nor_are_bad_settings(project, run):
    project({"a.scm": BROKEN, "lispread.toml": "nonsense"})
    status, _, err = hook(run, after_edit("a.scm"))
    assert (status, "lispread.toml" in err) == (1, True)
