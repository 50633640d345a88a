"""Types for the HIR.

checker      walks the tree
calls        arguments, labels, generics and overloads
selections   `a.b` and `a[b]`
fields       the properties of stored things
matches      `match`, and the functions whose types depend on the graph
patterns     the types that a pattern's variables may have
grouping     the aggregates of a `return`, and what they group by
writes       `create`, `set` and `archive`; `write_results`, that none is lost
lints        what is well typed but surely not meant
typing       all that is found
"""
