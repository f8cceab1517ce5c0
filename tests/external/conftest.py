"""These tests need what `make test-all` installs. Without it they fail rather than skip."""

import os
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def tools():
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("LISPREAD_TOOLS") or cache / "lispread-tools")


@pytest.fixture
def environment(tmp_path):
    """For an editor: a home of its own, with lispread where pipx puts it."""
    programs = tmp_path / "home/.local/bin"
    programs.mkdir(parents=True)
    (programs / "lispread").symlink_to(Path(sys.executable).with_name("lispread"))
    kept = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    path = f"{programs}{os.pathsep}{os.environ['PATH']}"
    return {**kept, "PATH": path, "HOME": str(tmp_path / "home"), "LC_ALL": "C.UTF-8"}
