"""From a file's bytes to text and back, without losing any."""

from __future__ import annotations

import codecs
import os
import re
import stat
from typing import TYPE_CHECKING, NamedTuple

from lispread.parser.reading import MAX_SIZE
from lispread.syntax.faults import Fault

if TYPE_CHECKING:
    from lispread import Diagnostic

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
_OWN_FORMATS = (b"#~", b'#reader(lib"read.ss""wxme")', b"WXME01")


class UnusableError(Exception):
    """A file or a setting that stops part of the job. The message names the path and the cause."""


def cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


class Source(NamedTuple):
    text: str  # without the byte-order mark
    encoding: str = "utf-8"
    mark: bytes = b""
    notice: Diagnostic | None = None
    is_text: bool = True

    def encode(self, text: str) -> bytes:
        errors = "surrogateescape" if self.encoding == "utf-8" else "surrogatepass"
        return self.mark + text.encode(self.encoding, errors)


def _notice(code: str, at: int, detail: str) -> Diagnostic:
    from lispread.syntax.diagnostics import diagnose  # noqa: PLC0415  (slow to import)

    return diagnose(Fault(code, at, at + 1, detail))


def _binary() -> Source:
    return Source("", notice=_notice("foreign-text", 0, "a binary file"), is_text=False)


def _unmarked_encoding(sample: bytes) -> str:
    """UTF-16 without a mark shows as a zero in every other byte."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if 3 * max(even, odd) < len(sample) or 10 * min(even, odd) >= max(even, odd):
        return "utf-8"
    return "utf-16-be" if even > odd else "utf-16-le"


def decode(data: bytes) -> Source:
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
        text = body.decode(encoding, "surrogateescape")
        first = _RAW_BYTE.search(text)
        assert first is not None
        notice = _notice("not-utf-8", first.start(), f"0x{body[error.start]:02X}")
        return Source(text, encoding, mark, notice)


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


def rewrite(path: str, data: bytes) -> None:
    """Replace a file's contents in one step, keeping its mode and any link to it."""
    import tempfile  # noqa: PLC0415  (slow to import, and `check` never writes)

    target = os.path.realpath(path)
    draft = ""
    try:
        if not os.access(target, os.W_OK) or not os.path.isfile(target):
            raise PermissionError("it is not a writable file")
        handle, draft = tempfile.mkstemp(dir=os.path.dirname(target), prefix=".lispread-")
        with open(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(handle)
        os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    except OSError as error:
        raise UnusableError(f"{path}: not rewritten: {cause(error)}") from None
    finally:
        if draft and os.path.exists(draft):
            os.unlink(draft)
