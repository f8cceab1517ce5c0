"""Choosing among the readers of a dialect that has several: a text is valid if one accepts it."""

from lispread.parser.reading import Reading, read
from lispread.syntax import green
from lispread.syntax.rules import RULES
from lispread.syntax.walking import faults_in


def _errors(reading: Reading) -> tuple[int, int]:
    """Those of pairing, and the rest."""
    found = [fault for fault, _ in faults_in(reading.root) if RULES[fault.code].rejects]
    structural = len([fault for fault in found if fault.structural])
    return structural, len(found) - structural


def likeliest(first: Reading) -> Reading:
    """The reading with the fewest errors. `first` wins a tie."""
    rivals = first.grammar.rivals() if first.root.flags & green.FAULTY else []
    if not rivals or first.header is None:
        return first
    best = first
    least = _errors(first)
    # Where no token is in question, every reader finds the same brackets.
    if not least[1] and not first.root.flags & green.GUESSED:
        return first
    for grammar in rivals:
        if least == (0, 0):
            break
        other = read(grammar, first.text)
        errors = _errors(other)
        # To take `[` for a letter explains any slip in such brackets away.
        is_blind = not set(first.grammar.mode.brackets) <= set(grammar.mode.brackets)
        if is_blind and errors[0] < least[0]:
            continue
        if other.header is not None and errors[0] <= least[0] and sum(errors) < sum(least):
            best, least = other, errors
    return best
