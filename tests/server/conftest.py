import pytest

from support.pipes import Pipes


@pytest.fixture
def fresh():
    """A server that has heard nothing yet."""
    with Pipes() as pipes:
        yield pipes


@pytest.fixture(scope="module")
def server():
    with Pipes() as pipes:
        yield pipes.start({"textDocument": {"foldingRange": {"lineFoldingOnly": True}}})
