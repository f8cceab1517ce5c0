"""From a file's bytes to text and back, without losing any."""

from __future__ import annotations

import codecs
import os
import re
import stat
from typing import NamedTuple

from lispread import Diagnostic
from lispread.tooling import MAX_SIZE, Fault, diagnose

# Longer marks first: UTF-32's begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 4096
_CONTROLS = bytes([*range(8), *range(14, 27), *range(28, 32)])
_RAW_BYTE = re.compile("[\udc80-\udcff]")
_DOUBLE_BYTE = r"[\u3000-\u9fff\uff00-\uffef]"  # what those encodings are for
_CODING = re.compile(rb"(?m)^[ \t]*+[;#][^\n]*?coding[:=][ \t]*+(\w[-\w.]*+)")
_CODING_REACH = 1000  # from each end
_LINE_ENDS = re.compile(r"-(?:unix|dos|mac)$")  # Emacs names them with the encoding
_OWN_FORMATS = (b"#~", b'#reader(lib"read.ss""wxme")', b"WXME01")


class UnusableError(Exception):
    """A file or a setting that stops part of the job. The message names the path and the cause."""


def cause(error: OSError) -> str:
    return error.strerror.lower() if error.strerror else str(error)


def stamp(path: str) -> int:
    """A number that changes when a file or a folder does. It is 0 if there is none."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return 0
    return status.st_mtime_ns + status.st_size + status.st_ino


class Source(NamedTuple):
    text: str  # without the byte-order mark
    encoding: str = "utf-8"
    mark: bytes = b""
    notice: Diagnostic | None = None
    is_text: bool = True
    data: bytes = b""

    def encode(self, text: str) -> bytes:
        return text.encode(self.encoding, "surrogatepass" if self.is_wide else "surrogateescape")

    def with_text(self, text: str) -> bytes:
        """The bytes of this file with another text."""
        return self.data if text == self.text else self.mark + self.encode(text)

    @property
    def is_wide(self) -> bool:
        return self.encoding.startswith(("utf-16", "utf-32"))


def _notice(code: str, at: int, detail: str) -> Diagnostic:
    return diagnose(Fault(code, at, at + 1, detail))


def _binary() -> Source:
    return Source("", notice=_notice("foreign-text", 0, "a binary file"), is_text=False)


def _unmarked_encoding(sample: bytes) -> str:
    """UTF-16 without a mark shows as a zero in every other byte."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if 3 * max(even, odd) < len(sample) or 10 * min(even, odd) >= max(even, odd):
        return "utf-8"
    return "utf-16-be" if even > odd else "utf-16-le"


def _as_declared(data: bytes) -> Source | None:
    """Decoded by a `coding:` line, if that loses nothing."""
    declared = _CODING.search(data[:_CODING_REACH]) or _CODING.search(data[-_CODING_REACH:])
    if declared is None:
        return None
    name = _LINE_ENDS.sub("", declared[1].decode().lower()).replace("iso-latin", "latin")
    try:
        encoding = codecs.lookup(name).name
        text = data.decode(encoding)
        return Source(text, encoding) if text.encode(encoding) == data else None
    except (LookupError, ValueError):
        return None


def decode(data: bytes) -> Source:
    return _decoded(data)._replace(data=data)


def _decoded(data: bytes) -> Source:
    sample = data[:_SAMPLE]
    mark, encoding = b"", _unmarked_encoding(sample) if 0 in sample else "utf-8"
    for known in _MARKS:
        if data.startswith(known[0]):
            mark, encoding = known
            break
    body = data[len(mark) :]
    if encoding != "utf-8":
        try:
            text = body.decode(encoding, "surrogatepass")
        except UnicodeDecodeError:
            return _binary()
        return Source(text, encoding, mark, _notice("utf-16", 0, encoding[:6].upper()))
    if body.startswith(_OWN_FORMATS):  # the reader names these itself
        return Source(body.decode(encoding, "surrogateescape"), encoding, mark)
    if 0 in sample and 20 * (len(sample) - len(sample.translate(None, _CONTROLS))) > len(sample):
        return _binary()
    try:
        return Source(body.decode(), encoding, mark)
    except UnicodeDecodeError as error:
        if not mark and (declared := _as_declared(body)):
            return declared
        text = body.decode(encoding, "surrogateescape")
        first = _RAW_BYTE.search(text)
        assert first is not None
        notice = _notice("not-utf-8", first.start(), f"0x{body[error.start]:02X}")
        return Source(text, encoding, mark, notice)


def is_misdecoded(text: str, path: str | None) -> bool:
    """Whether an editor's `text` of a file may show double-byte characters as their bytes."""
    if text.isascii():
        return False
    try:
        stored = load(path).text if path and os.path.isfile(path) else None
    except UnusableError:
        stored = None
    if "\ufffd" in text:
        return stored is None or "\ufffd" not in stored
    if stored is None or re.search(_DOUBLE_BYTE, text):
        return False
    return bool(_RAW_BYTE.search(stored) or re.search(_DOUBLE_BYTE, stored))


def from_stream(data: bytes, name: str) -> Source:
    if len(data) > MAX_SIZE:
        raise UnusableError(f"{name}: not read, since it is over the limit of {MAX_SIZE >> 20} MB")
    return decode(data)


def load(path: str) -> Source:
    try:
        with open(path, "rb") as file:
            status = os.fstat(file.fileno())
            fits = stat.S_ISREG(status.st_mode) and status.st_size <= MAX_SIZE
            return from_stream(file.read(-1 if fits else MAX_SIZE + 1), path)
    except OSError as error:
        raise UnusableError(f"{path}: {cause(error)}") from None
