"""Prints the AST in either syntax, with the comments of its source.

formatter   the way in
layout      lines that break only where they must
comments    the comments, handed out in order
spelling    which calls are keywords and operators, and the text of literals and types
readable    the readable syntax, with `writes`
jexpr       J-Expr
"""
