"""Readtables are programmable, so some of what standard syntax rejects is only a warning."""

import re

import attrs

from lispread.syntax.diagnostics import Diagnostic
from lispread.syntax.lines import line_end, line_start
from lispread.syntax.rules import RULES

_CHANGES_READTABLE = re.compile(
    r"""\( \s* (?:[\w.-]+::?)? (?:
        in-readtable | set-(?:dispatch-)?macro-character | set-syntax-from-char
        | make-dispatch-macro-character | use-syntax | enable-[\w-]*(?:syntax|reader|macros?)[\w-]*
        | set[fq] \s+ (?:cl:)?\*readtable\*
    ) [\s)]""",
    re.I | re.X,
)
_MAKES_BRACKETS = re.compile(r"\(set-(?:macro-character|syntax-from-char)\s+#\\[()\"|;\\]", re.I)
_QUOTES = frozenset("unclosed-string unclosed-symbol unclosed-comment".split())
_PAIRING = _QUOTES | frozenset(
    "unclosed-list unexpected-closer mismatched-closer missing-opener extra-opener".split()
)
_KNOWN = ("#?", '#"')  # the lexer finds where their text ends
_PLAIN_USE = re.compile(r"[\w@$^&%][\w(]")


def _may_read_raw_text(text: str, macro: Diagnostic) -> bool:
    """As `#/a(/` or `#>END` may. `#@(...)` and `#$NAME` are followed by ordinary data."""
    is_script_line = macro.start == 0 and text.startswith("#!/")
    return not (is_script_line or _PLAIN_USE.match(text, macro.end - 1))


def _in_comment(text: str, offset: int) -> bool:
    return ";" in text[max(text.rfind("\n", 0, offset), offset - 200, 0) : offset]


def review(text: str, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    if not any(found.condition for found in diagnostics):
        return diagnostics
    changes = (match.start() for match in _CHANGES_READTABLE.finditer(text))
    changed_at = next((at for at in changes if not _in_comment(text, at)), len(text) + 1)
    # Only a macro that could read raw text can hide a bracket or a quote.
    hides_delimiters = changed_at < len(text) and _MAKES_BRACKETS.search(text) is not None
    seen = {"#?"} if "interpol" in text[changed_at:].partition(")")[0].lower() else set()
    reviewed = []
    plain_uses: list[int] = []
    raw_from = len(text) + 1
    for found in diagnostics:
        if found.code == "unknown-reader-macro":
            macro = "#" + text[found.end - 1].lower()
            if macro not in _KNOWN and (found.start > changed_at or not macro[1].isalnum()):
                if _may_read_raw_text(text, found):
                    hides_delimiters = True
                    raw_from = min(raw_from, found.start)
                else:
                    plain_uses.append(found.start)
            if macro not in seen:
                reviewed.append(found)
            seen.add(macro)
        else:
            reviewed.append(found)

    def softened(found: Diagnostic) -> Diagnostic:
        explained = found.start > min(changed_at, raw_from)
        if found.code in _PAIRING:
            explained = hides_delimiters
        if found.code in _QUOTES and not explained:
            line = range(line_start(text, found.start), line_end(text, found.start))
            explained = any(use in line for use in plain_uses)
        if found.severity != "error" or found.condition is None or not explained:
            return found
        message = RULES["custom-readtable"].message.format(found.message)
        return attrs.evolve(found, code="custom-readtable", severity="warning", message=message)

    return [softened(found) for found in reviewed]
