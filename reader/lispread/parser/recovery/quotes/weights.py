"""What counts for or against a place for a `"`, in the units of `costs.weights`. None is fitted."""

from typing import Final

# The edit
OPENING: Final = 1.0
OPENING_ON_EARLIER_LINE: Final = 2.0
CLOSING_ON_LATER_LINE: Final = 1.5
ANOTHER_LINE: Final = 0.1
STRAY_QUOTE: Final = 4.5
EVIDENT_SLIP: Final = -8.0
UNTHOUGHT_OF: Final = 6.0  # an explanation that is not among the candidates

# Text that is left as code, by the word
KNOWN_WORD: Final = -0.5
UNKNOWN_WORD: Final = 1.5
WORD_OF_MESSAGE: Final = 2.0

# Text that becomes a string
UNPAIRED_BRACKET: Final = 2.0
UNPAIRED_OVER_LINES: Final = 1.0
MOST_UNPAIRED_OVER_LINES: Final = 3
CODE_IN_STRING: Final = 1.0
STRING_SEEN_ELSEWHERE: Final = -3.0

# What stands beside a quote
TOUCHES_WORD: Final = 3.0
TOUCHES_NEXT_STRING: Final = 3.0
ODD_SPACE_AFTER: Final = 2.0
EMPTY_OR_ENDS_IN_SPACE: Final = 1.0
DIRECTIVE_WITHOUT_ARGUMENT: Final = 2.0
ENDS_IN_SENTENCE: Final = 1.0
STARTS_AS_HEAD_OR_SPACE: Final = 3.0
STARTS_MESSAGE: Final = -2.0
LINE_IS_CONTINUED: Final = -4.0
CLOSERS_AFTER_GAP: Final = -2.0

# How much a line looks like prose
COMMENT_LINE: Final = -2.0
ENDS_SENTENCE: Final = 3.0
BARE_WORD: Final = 1.0
MOST_BARE_WORDS: Final = 4
SHARE_OF_BARE_WORDS: Final = 0.5  # from which they are most
MOSTLY_BARE_WORDS: Final = -1.5
FEW_BARE_WORDS: Final = -1.0
ENDS_IN_PUNCTUATION: Final = 2.0
HAS_DIRECTIVE: Final = 2.0
STARTS_AS_CODE: Final = -2.0
CLOSES_LISTS: Final = -1.0

# The costs at which the search stops
FURTHEST_BACK: Final = 6.0
FURTHEST_ON: Final = 12.0

# How much a quoted token of several lines looks like code, on a scale of its own
NEVER_ENDS: Final = 8
IN_BARS: Final = 3
GLUED_BEFORE: Final = 2
GLUED_AFTER: Final = 3
APART_AFTER: Final = -1
ENDS_BEFORE_ARGUMENT: Final = 2
MAY_END_BEFORE_DATUM: Final = -1  # a line break, or a prefix such as `#rx`
ENDS_AS_TEXT: Final = -4
FIRST_LINE_ENDS_LIST: Final = 2
SUSPICIOUS: Final = 4
EVIDENT: Final = 12
