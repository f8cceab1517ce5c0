"""A pytest plug-in that hides what Windows or macOS lacks. `make test-all` runs the suite so."""

import os
import signal
import subprocess
import sys
from types import SimpleNamespace

HIDDEN = {
    os: """setxattr getxattr listxattr removexattr sched_getaffinity mkfifo geteuid chown
        nice killpg""",
    signal: "SIGKILL SIGPIPE SIGHUP",
}


def _refuse_proc(event, arguments):
    if event == "open" and str(arguments[0]).startswith("/proc/"):
        raise FileNotFoundError(arguments[0])


def pytest_configure():
    # The standard library's own code for this platform still needs them.
    subprocess.signal = SimpleNamespace(**vars(signal))
    for module, names in HIDDEN.items():
        for name in names.split():
            if hasattr(module, name):
                delattr(module, name)
    sys.addaudithook(_refuse_proc)
