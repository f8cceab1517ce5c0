"""The default options, apart from their class.

Importing attrs takes longer than all the rest of checking a clean file. So modules on that path
import `Options` and the records of a finding only where they make one.
"""

from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from lispread.options import Options


class Defaults:
    case_sensitive = True
    square_brackets = "parens"
    curly_braces = "parens"
    accept_box = True
    accept_bar_quote = True
    accept_graph = True
    syntax_accept_graph = False
    accept_dot = True
    accept_infix_dot = True
    accept_quasiquote = True
    decimal_as_inexact = True
    accept_reader = True
    accept_lang = True
    accept_compiled = True
    cdot = False
    languages = ()
    read_base = 10
    readtable_case = "upcase"
    default_float_format = "single"
    read_eval = True
    features = None
    macro_characters = ()
    implementation = ""


DEFAULTS = cast("Options", Defaults())
