"""Scheme's most used functions. Most have the shapes of Racket's."""

from lispread.dialects.descriptions import call
from lispread.dialects.racket import known_functions as racket

# fmt: off
FUNCTIONS = (
    *(each._replace(indent="") for each in racket.FUNCTIONS if each.shape is not None),
    call("""call-with-input-file call-with-output-file call-with-values with-input-from-file
         with-output-to-file""", shape="e e", indent="1"),
    call("dynamic-wind", shape="e e e", indent="3"),
    call("make-environment sequence with-output-to-string", indent="0"),
    call("call-with-port with-input-from-port with-output-to-port with-values", indent="1"),
)
# fmt: on
