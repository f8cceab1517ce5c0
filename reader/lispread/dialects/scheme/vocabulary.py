"""Scheme's names."""

import re

from lispread.dialects.descriptions import by_name
from lispread.dialects.scheme.known_forms import FORMS
from lispread.dialects.scheme.known_functions import FUNCTIONS
from lispread.dialects.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    forms=by_name(*FUNCTIONS, *FORMS),
    other_definitions=re.compile(r"define[-/*]"),
    indent_style="scheme",
)
