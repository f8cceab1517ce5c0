"""The context that a Racket mode carries, as bits."""

from typing import Final

CODE: Final = 1  # `read-syntax`, not `read`
FOLD_CASE: Final = 2
AT: Final = 4
BAR_ENDS_SYMBOL: Final = 8  # anywhere inside `@|...|`
TYPED: Final = 16
TABLES: Final = 32  # `#2d`
MZSCHEME: Final = 64
LOZENGE: Final = 128  # Pollen's `◊` stands for `@`

# These hold for one level only.
HASH_ENTRIES: Final = 256
COMMAND: Final = 512  # just after `@`
ESCAPE: Final = 1024  # directly inside `@|...|`, where `|` closes
NUMBERS: Final = 2048  # in a flvector or an fxvector, where read-cdot does not apply
# Directly inside `@f[...]` or `@|...|`, where a comment is a value that `#;` can discard.
COMMENT_VALUES: Final = 4096
LOCAL: Final = NUMBERS | HASH_ENTRIES | COMMAND | ESCAPE | COMMENT_VALUES
