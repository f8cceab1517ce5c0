"""The command as a whole process."""

import gc
from importlib import import_module


def script() -> int:
    # Imports and trees make many objects and no cycles, so collecting would only cost time.
    gc.disable()
    status: int = import_module("lispread_server.cli.main").main()
    gc.freeze()  # nor need Python collect as it exits
    return status
