"""Common Lisp's names."""

import os
import re

from lispread.dialects.common_lisp.form_parts import PARTS
from lispread.dialects.common_lisp.known_forms import FORMS
from lispread.dialects.common_lisp.known_functions import FUNCTIONS
from lispread.dialects.descriptions import by_name
from lispread.dialects.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    forms=by_name(*FUNCTIONS, *FORMS),
    other_definitions=re.compile(r"[!%]?def(?!ault|er|late|ined|inition)."),
    markers=frozenset(
        "&optional &rest &key &aux &body &whole &environment &allow-other-keys".split()
    ),
    wrappers=frozenset("progn locally eval-when macrolet symbol-macrolet".split()),
    datum_comment="#+(or) ",
    has_packages=True,
    has_namespaces=True,
    defines_globally=True,
    nil_is_empty_list=True,
    folds_case=True,
    rules=PARTS,
    module_system="packages",
    standard_file=os.path.join(os.path.dirname(__file__), "standard.txt"),
    has_hygiene=False,
    indent_style="lisp",
)
