"""A form's words, for the few questions that its scopes do not answer."""

import re

from lispread.tooling import Placed
from lispread_server.analysis.names import Names

WORD = re.compile(r"""[^\s()\[\]{}'`,";]+""")


def words(file: Names, form: Placed) -> list[str]:
    return WORD.findall(form.source(file.view.text))
