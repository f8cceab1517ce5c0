"""Checking batches of files in other processes. Run as a module, it is one of them."""

import argparse
import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from lispread_server.cli.outcome import Report, check_file
from lispread_server.cli.terminal import has_colour
from lispread_server.project.processes import python_running
from lispread_server.project.sources import UnusableError

_BATCH = 50


def _start() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        python_running("lispread_server.cli.workers"),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **({"FORCE_COLOR": "1"} if has_colour() else {})},
    )


def reports(paths: list[str], arguments: argparse.Namespace, jobs: int) -> Iterator[Report]:
    """In the order of `paths`."""
    settings = argparse.Namespace(**vars(arguments) | {"paths": []})
    workers = [_start() for _ in range(jobs)]
    idle: queue.SimpleQueue[subprocess.Popen[bytes]] = queue.SimpleQueue()
    for each in workers:
        idle.put(each)

    def ask(first: int) -> list[Report]:
        worker = idle.get()
        assert worker.stdin is not None and worker.stdout is not None
        try:
            pickle.dump((paths[first : first + _BATCH], settings), worker.stdin)
            worker.stdin.flush()
            found: list[Report] = pickle.load(worker.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise UnusableError(f"a worker ended early, near {paths[first]}") from None
        finally:
            idle.put(worker)
        return found

    pool = ThreadPoolExecutor(jobs)
    try:
        for batch in pool.map(ask, range(0, len(paths), _BATCH)):
            yield from batch
    finally:
        for each in workers:
            each.kill()
        pool.shutdown(cancel_futures=True)
        for each in workers:
            each.communicate()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    batches: queue.SimpleQueue[tuple[list[str], argparse.Namespace]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                batches.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # the parent is gone, however it went

    threading.Thread(target=listen, daemon=True).start()
    while True:
        paths, arguments = batches.get()
        pickle.dump([check_file(path, arguments) for path in paths], sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
