"""Turns a well-typed HIR into MIR.

expressions   the way in, and all that reads no graph
context       what the parts share
patterns      a pattern as a query
matches       what a `match` does with its rows
functions     the library functions that are operators
"""
