"""Workers, signals and the exit status."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from lispread_server.cli import outcome
from support.platforms import needs_linux, needs_posix

MANY = {f"{number}.rkt": "(f)" for number in range(200)}
COMMAND = [sys.executable, "-P", "-m", "lispread_server", "check", "--jobs=2"]


def test_no_worker_imports_from_the_project(project):
    trap = "open('ran', 'w')"
    folder = project({**MANY, "z.rkt": ")", "signal.py": trap, "pickle.py": trap})
    done = subprocess.run(COMMAND, capture_output=True)
    assert (done.returncode, b"Checked 201 files: 1 error" in done.stderr) == (1, True)
    assert not (folder / "ran").exists()


def test_running_the_package_imports_nothing_from_the_project(project):
    folder = project({"a.rkt": "(f)", "argparse.py": "open('ran', 'w')"})
    assert subprocess.run([sys.executable, "-m", "lispread_server", "check"]).returncode == 0
    assert not (folder / "ran").exists()


def until(condition):
    for _ in range(3000):
        if result := condition():
            return result
        time.sleep(0.02)
    raise AssertionError("it never happened")


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def is_gone(number):
    try:
        return Path(f"/proc/{number}/stat").read_text().rpartition(") ")[2][0] == "Z"
    except OSError:
        return True


@pytest.fixture
def stuck(project):
    """A check with two workers, one of which waits on a pipe."""
    project(MANY)
    os.mkfifo("wait.rkt")
    process = subprocess.Popen([*COMMAND, "wait.rkt", *MANY], stdout=-1, stderr=-1)
    yield process, until(lambda: len(children(process)) == 2 and children(process))
    process.kill()
    process.communicate()


@needs_linux
@pytest.mark.parametrize("sent", ["SIGTERM", "SIGKILL"])
def test_workers_end_with_their_parent(stuck, sent):
    process, workers = stuck
    process.send_signal(signal.Signals[sent])
    process.communicate(timeout=60)
    assert until(lambda: all(map(is_gone, workers)))


@needs_linux
def test_a_dead_worker_is_no_finding(stuck):
    process, workers = stuck
    for number in workers:
        os.kill(int(number), signal.SIGKILL)
    complaint = process.communicate(timeout=60)[1].decode()
    assert (process.returncode, complaint) == (2, "lispread: a worker ended early, near wait.rkt\n")


@pytest.mark.parametrize(
    ("error", "said"), [(MemoryError, "out of memory"), (KeyError, "internal")]
)
def test_a_failure_is_no_finding(error, said, project, run, monkeypatch):
    def fail(*_):
        raise error

    project({"a.rkt": "(f)"})
    monkeypatch.setattr(outcome, "open_input", fail)
    status, _, err = run("check")
    assert (status, said in err) == (2, True)


@needs_posix
def test_closed_standard_input():
    done = subprocess.run([*COMMAND, "-"], preexec_fn=lambda: os.close(0), capture_output=True)
    assert (done.returncode, done.stderr) == (2, b"lispread: standard input is closed\n")


def test_a_tree_past_the_depth_limit(run):
    status, out, err = run("tree", "-", stdin=b"(" * 10_001)
    assert (status, out, "over the limit" in err) == (2, "", True)
