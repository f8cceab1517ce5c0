"""Replacing a file's contents, and nothing else about it."""

import os
import stat
import sys
import tempfile

from lispread_server.project.sources import UnusableError, cause


def _write(handle: int, data: bytes) -> None:
    with open(handle, "wb") as file:
        file.write(data)
        file.truncate()
        file.flush()
        os.fsync(handle)


def _takes_identity(draft: str, target: str) -> bool:
    """Give the draft all that the target has besides its contents, if that can be done."""
    status = os.stat(target)
    if sys.platform != "linux" or not hasattr(os, "listxattr") or status.st_nlink > 1:
        return False
    try:
        os.chown(draft, status.st_uid, status.st_gid)
        os.chmod(draft, stat.S_IMODE(status.st_mode))
        names = os.listxattr(target)
        for name in set(os.listxattr(draft)) - set(names):
            os.removexattr(draft, name)
        for name in names:
            os.setxattr(draft, name, os.getxattr(target, name))
    except OSError:
        return False
    return True


def _overwrite(target: str, data: bytes) -> None:
    _write(os.open(target, os.O_WRONLY | getattr(os, "O_BINARY", 0)), data)


def _in_place(target: str, old: bytes, new: bytes) -> None:
    """A copy of the old contents exists for as long as the file is not whole."""
    handle, backup = tempfile.mkstemp(
        prefix="lispread-", suffix=f"-{os.path.basename(target)[-80:]}"
    )
    _write(handle, old)
    try:
        _overwrite(target, new)
    except BaseException:
        try:
            _overwrite(target, old)
        except OSError as error:
            raise OSError(f"{cause(error)}; its old contents are in {backup}") from None
        os.unlink(backup)
        raise
    os.unlink(backup)


def _by_replacing(target: str, new: bytes) -> bool:
    folder = os.path.dirname(target)
    if not os.access(folder, os.W_OK):
        return False
    handle, draft = tempfile.mkstemp(dir=folder, prefix=".lispread-")
    try:
        _write(handle, new)
        if not _takes_identity(draft, target):
            return False
        os.replace(draft, target)
        return True
    finally:
        if os.path.exists(draft):
            os.unlink(draft)


def rewrite(path: str, old: bytes, new: bytes) -> None:
    """Keeps links, owner, mode and attributes. It refuses if the file is no longer `old`."""
    target = os.path.realpath(path)
    try:
        if not os.access(target, os.W_OK) or not os.path.isfile(target):
            raise PermissionError("it is not a writable file")
        with open(target, "rb") as file:
            if file.read() != old:
                raise OSError("it changed while it was being read")
        if not _by_replacing(target, new):
            _in_place(target, old, new)
    except OSError as error:
        raise UnusableError(f"{path}: not rewritten: {cause(error)}") from None
