"""The library. Each function holds its signature, its evaluation and its SQL side by side.

`library` is the table of them all, by path.
"""
