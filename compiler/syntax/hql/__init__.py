"""The readable syntax.

lexer          text to tokens
cursor         a place in the tokens, and recovery after an error
parser         expressions
declarations   `let`, `type`, `newtype` and `use`
types          types, paths and parameter lists
patterns       what follows `match`
writes         `create`, `set` and `archive`
"""
