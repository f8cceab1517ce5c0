"""Writing to a terminal: safe text, colour and progress."""

import io
import os
import re
import sys
import time
from functools import cache
from typing import Any, TextIO

if sys.platform == "win32":
    import ctypes
    import msvcrt

_UNSAFE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u00ad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff"
    "\ud800-\udfff]"
)
_COLOURS = {
    "error": "1;31",
    "warning": "1;33",
    "info": "1;36",
    "bold": "1",
    "dim": "2",
    "fix": "32",
}
_WINDOWS_CONSOLE_MODE = 0b111  # process output, wrap lines, and take escape sequences
_QUIET_SECONDS = 0.5


def use_utf8() -> None:
    """A pipe gets UTF-8 whatever the locale. A terminal gets what it can show."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _spelled(match: re.Match[str]) -> str:
    code = ord(match.group())
    return f"<0x{code - 0xDC00:02X}>" if 0xDC80 <= code <= 0xDCFF else f"<U+{code:04X}>"


def visible(text: str) -> str:
    """`text` with nothing in it that a terminal would act on or hide."""
    return _UNSAFE.sub(_spelled, text)


def complain(message: str) -> None:
    print(f"lispread: {visible(message)}", file=sys.stderr)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


@cache
def _takes_escapes(descriptor: int) -> bool:
    """A Windows console must be asked to, and an old one cannot."""
    if sys.platform != "win32":
        return True
    else:  # mypy skips only a branch on other platforms
        return switch_on_escapes(ctypes.windll.kernel32, msvcrt.get_osfhandle(descriptor))


def switch_on_escapes(kernel: Any, handle: int) -> bool:
    return bool(kernel.SetConsoleMode(handle, _WINDOWS_CONSOLE_MODE))


def _is_capable(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def has_colour() -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("FORCE_COLOR"):
        return not os.environ.get("NO_COLOR")
    return _is_capable(sys.stdout) and _takes_escapes(1)


def paint(style: str, text: str) -> str:
    if not text or not has_colour():
        return text
    return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m"


class Progress:
    """A count on the terminal's last line, once a run has taken a while."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._shown = 0
        self._due = time.monotonic() + _QUIET_SECONDS if _is_capable(sys.stderr) else float("inf")

    def advance(self) -> None:
        self._done += 1
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.1
            line = f"{self._done:,} of {self._total:,} files"
            self._shown = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown:
            print(f"\r{' ' * self._shown}\r", end="", file=sys.stderr, flush=True)
            self._shown = 0
