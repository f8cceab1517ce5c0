"""Character codes. Hot code compares these, since mypyc folds them and would box a string."""

from typing import Final

BACKSPACE: Final = 8
TAB: Final = 9
LINE_FEED: Final = 10
RETURN: Final = 13
SPACE: Final = 32
DOUBLE_QUOTE: Final = 34
SHARP: Final = 35
AMPERSAND: Final = 38
APOSTROPHE: Final = 39
OPEN_PAREN: Final = 40
CLOSE_PAREN: Final = 41
COMMA: Final = 44
PERIOD: Final = 46
ZERO: Final = 48
NINE: Final = 57
COLON: Final = 58
SEMICOLON: Final = 59
UPPER_A: Final = 65
UPPER_Z: Final = 90
BACKSLASH: Final = 92
BACKQUOTE: Final = 96
LOWER_A: Final = 97
LOWER_Z: Final = 122
BAR: Final = 124
DELETE: Final = 127
PAST_ASCII: Final = 128
BYTE_ORDER_MARK: Final = 0xFEFF
