"""Types for the HIR.

checker      walks the tree
calls        generics and overloads; `arguments`, their labels and order
closures     functions as they are written; `paths`, those with several types
instances    a copy of a function for each use; `unrolling`, for each size of its argument
principal    the most general type of a function; `relating`, of one that recurs by cases
branches     `if` and `case`; `facts`, what their tests show
records      merges and restrictions
selections   `a.b` and `a[b]`
fields       the properties of stored things
matches      `match`, and the functions whose types depend on the graph
patterns     the types that a pattern's variables may have
grouping     the aggregates of a `return`, and what they group by
writes       `create`, `set` and `archive`; `write_results`, that none is lost
lints        what is well typed but surely not meant
typing       all that is found
"""
