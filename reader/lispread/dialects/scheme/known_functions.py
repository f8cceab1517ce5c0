"""Scheme's most used functions. Most have the shapes of Racket's."""

from lispread.dialects.descriptions import call
from lispread.dialects.racket import known_functions as racket

# fmt: off
FUNCTIONS = (
    *(each._replace(indent="") for each in racket.FUNCTIONS if each.usually),
    call("""call-with-input-file call-with-output-file call-with-values with-input-from-file
         with-output-to-file""", "(_ expr expr)", indent="1"),
    call("dynamic-wind", "(_ expr expr expr)", indent="3"),
    call("""make-environment sequence with-output-to-string call-with-output-string package
         origin operating-system channel manifest-entry file-system""", indent="0"),
    call("""call-with-port with-input-from-port with-output-to-port with-values let-optional
         with-mutex catch with-throw-handler call-with-prompt call-with-input-string
         test-approximate test-group-with-cleanup test-with-runner modify-phases modify-services
         modify-inputs substitute* replace substitute-keyword-arguments with-directory-excursion
         with-imported-modules with-extensions with-store with-monad mbegin mwhen munless
         wrap-program package/inherit""", indent="1"),
    call("add-after add-before mlet mlet* match-record let-keywords", indent="2"),
)
# fmt: on
