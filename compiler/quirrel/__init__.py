"""Quirrel as a front end: its sets become the MIR that HashQL's planner and machine take.

A set is kept as a comprehension: where its events come from, what must hold of them, and their
value. An operator on two sets merges their comprehensions, so sets from one source need no join.

events       comprehensions, and the terms in them
terms        makes terms, each once, with the tests that keep them defined
loading      `//Person` and `//clicks`
provenance   which sets may be combined
operators    what works event by event
sets         what works on whole sets
solving      finds the values of tic variables
elaboration  names and scopes: the tree as one set
lowering     a set as a stream of the MIR; `schedule`, in which order
front        the way in
library      the functions
"""
