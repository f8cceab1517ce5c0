"""How Scheme programs change the reader."""

import re

from lispread.dialects.doubts import Readtables

_NOTHING = re.compile("(?!)")

READTABLES = Readtables(
    change=re.compile(
        r"""\(\s*+ (?: read-hash-extend | set-(?:sharp-|parameterized-)?read-syntax!
            | set-(?:dispatch-)?macro-character | define-(?:reader|dispatch|sharp)-macro
            | \#\#readtable-char-(?:sharp-handler|class|handler)-set!
            | set!\s++\*\#readers\* | read-(?:enable|set!)\s++'(?:r7rs-symbols|curly-infix)
        )(?=[\s)])""",
        re.X,
    ),
    harmless=_NOTHING,
    well_known=_NOTHING,
    last_form=re.compile(
        r"\n\(exit(?: [^()\n]*+)?\)(?:\s++|;[^\n]*+|#\|(?s:.*?)\|#)*+(?=[^\s(;#)])"
    ),
    ordinary=re.compile(r"#(?:[~$+.0-9]|c[is]|u8|\?[=,?@])"),
)
