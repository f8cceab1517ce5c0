"""How a rename is refused."""

import os

from lispread.tooling import line_number
from lispread_server.features.navigation.names import Names


class RefusedError(Exception):
    """The message is the reason, for the user."""


def where(file: Names, offset: int) -> str:
    return f"{os.path.basename(file.path)}:{line_number(file.view.text, offset)}"
