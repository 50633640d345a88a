"""Types for the HIR.

checker      walks the tree
calls        arguments, labels, generics and overloads
selections   `a.b` and `a[b]`
fields       the properties of stored things
patterns     the variables of `match`
lints        what is well typed but surely not meant
typing       all that is found
"""
