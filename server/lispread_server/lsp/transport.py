"""Standard input for pygls's message loop.

Its own reader waits on a thread for every line. This one hands over whatever has arrived, so a
burst of changes is taken in whole before any of them is analysed.
"""

import asyncio
import os
import sys
import threading

_CHUNK = 1 << 18


def read_stdin() -> asyncio.StreamReader:
    loop = asyncio.get_running_loop()
    reader = asyncio.StreamReader(limit=_CHUNK)
    handle = sys.stdin.fileno()

    def next_chunk() -> bytes:
        try:
            return os.read(handle, _CHUNK)
        except OSError:
            return b""

    def take() -> None:
        if chunk := next_chunk():
            reader.feed_data(chunk)
        else:
            loop.remove_reader(handle)
            reader.feed_eof()

    def keep_taking() -> None:
        while chunk := next_chunk():
            loop.call_soon_threadsafe(reader.feed_data, chunk)
        loop.call_soon_threadsafe(reader.feed_eof)

    try:
        loop.add_reader(handle, take)
    except (NotImplementedError, OSError):  # Windows, or a plain file
        threading.Thread(target=keep_taking, daemon=True).start()
    return reader


async def let_input_in() -> None:
    """Three turns of the loop: one polls, one wakes the reader, and one runs what it scheduled."""
    for _ in range(3):
        await asyncio.sleep(0)
