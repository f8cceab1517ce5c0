"""The faults of a reading, as the real reader would meet them."""

from lispread.syntax import green
from lispread.syntax.faults import Fault
from lispread.syntax.green import Green
from lispread.syntax.rules import RULES
from lispread.syntax.walking import faults_in


def errors_met(root: Green, flag: int) -> list[Fault]:
    """Faults at their offsets in the text, in the order that the real reader meets them."""
    keyed: list[tuple[int, int, Fault]] = []
    for fault, base in faults_in(root, flag):
        if RULES[fault.code].rejects:
            at_end = fault.code.startswith("unclosed") or (
                fault.eof and fault.code != "bad-at-form"
            )
            met = root.width if at_end else base + fault.start
            keyed.append((met, len(keyed), fault.moved(base + fault.start, base + fault.end)))
    return [entry[2] for entry in sorted(keyed)]


def count_errors(root: Green, structural: bool) -> int:
    found = faults_in(root, green.BROKEN if structural else green.FAULTY)
    return len([1 for f, _ in found if f.structural == structural and RULES[f.code].rejects])
