"""The readable syntax: `lexer`, a `cursor` over its tokens, `parser`, and `patterns`."""
