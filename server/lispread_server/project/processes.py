"""Other processes."""

import os
import sys


def python_running(module: str) -> list[str]:
    """A Python that imports nothing from the current folder, as those of `multiprocessing` do."""
    return [sys.executable, "-P", *["-E"] * bool(sys.flags.ignore_environment), "-m", module]


def is_running(number: int) -> bool:
    """Always false on Windows, where the signal that asks would end the process."""
    if os.name == "nt" or number <= 0:
        return False
    try:
        os.kill(number, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except PermissionError:
        pass
    return True
