"""J-Expr: programs as JSON with comments.

jsonc     text to JSON values that know their places
strings   the small language inside strings: paths, access and types
pointers  where in the JSON a span lies
parser    JSON values to the AST, with `writes`
"""
