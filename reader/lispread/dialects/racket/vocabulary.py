"""Racket's names."""

import re

from lispread.dialects.descriptions import by_name
from lispread.dialects.racket.known_forms import FORMS
from lispread.dialects.racket.known_functions import FUNCTIONS
from lispread.dialects.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    forms=by_name(*FUNCTIONS, *FORMS),
    other_definitions=re.compile(r"define[-/:]"),
    keywords_take_values=True,
    sections={
        "title": 0,
        "section": 1,
        "subsection": 2,
        "subsubsection": 3,
        "subsubsub*section": 4,
    },
    indent_style="drracket",
)
