"""Static types, as in chapter 6 of the HashQL thesis.

kinds          the forms of a type
substitution   replacing variables, and schemes
cases          a type as a list of plain alternatives
subtyping      the order, with recursion and variance
lattice        join, meet and simplification
splitting      the values of a type that pass a test, and the others
records        merging structs, and taking fields away
relations      types of tuples whose members depend on each other
differences    where two types part, for messages
graph          the ontology as types
inference      constraints and their solver
"""
