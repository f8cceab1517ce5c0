"""Scheme's names."""

import os
import re

from lispread.dialects.descriptions import by_name
from lispread.dialects.scheme.form_parts import PARTS
from lispread.dialects.scheme.known_forms import FORMS
from lispread.dialects.scheme.known_functions import FUNCTIONS
from lispread.dialects.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    forms=by_name(*FUNCTIONS, *FORMS),
    other_definitions=re.compile(r"define[-/*]"),
    modules=frozenset(["library", "define-library", "module"]),
    wrappers=frozenset(["begin", "eval-when"]),
    rules=PARTS,
    module_system="libraries",
    standard_file=os.path.join(os.path.dirname(__file__), "standard.txt"),
    indent_style="scheme",
)
