"""A dialect is a lexer plus rules for its prefix forms and literals."""
