"""Racket's names."""

import os
import re

from lispread.dialects.descriptions import by_name
from lispread.dialects.racket.form_parts import PARTS
from lispread.dialects.racket.known_forms import FORMS
from lispread.dialects.racket.known_functions import FUNCTIONS
from lispread.dialects.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    forms=by_name(*FUNCTIONS, *FORMS),
    other_definitions=re.compile(r"define[-/:]"),
    modules=frozenset(["module"]),
    wrappers=frozenset("module* module+ begin begin-for-syntax".split()),
    keywords_take_values=True,
    sections={
        "title": 0,
        "section": 1,
        "subsection": 2,
        "subsubsection": 3,
        "subsubsub*section": 4,
    },
    rules=PARTS,
    module_system="racket",
    standard_file=os.path.join(os.path.dirname(__file__), "standard.txt"),
    indent_style="drracket",
)
