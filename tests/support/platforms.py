"""Marks for the tests that one platform cannot run. `other_platform` tries them out."""

import os

import pytest

needs_linux = pytest.mark.skipif(
    not hasattr(os, "setxattr"), reason="it needs Linux's /proc or extended attributes"
)
needs_posix = pytest.mark.skipif(
    not hasattr(os, "mkfifo"), reason="it needs POSIX's file modes, descriptors or shell"
)
