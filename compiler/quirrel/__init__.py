"""Quirrel as a front end: its sets become the MIR that HashQL's planner and machine take.

A set is kept as a comprehension: where its events come from, what must hold of them, and their
value. An operator on two sets merges their comprehensions, so sets from one source need no join.
A union has one comprehension for each side.

events       comprehensions, and the terms in them
terms        makes terms, each once, with the tests that keep them defined
loading      `//Person` and `//clicks`
provenance   which sets may be combined
sides        takes an operator to each side of a union
operators    what works event by event
sets         what works on whole sets; `algebra`, on two of them
conditions   what a `where` says of tic variables; `solving` finds their values
names        scopes, and what an editor may ask about them
built_ins    calls of the library
elaboration  the tree as one set
lowering     a set as a stream of the MIR; `schedule`, in which order
front        the way in
library      the functions
"""
