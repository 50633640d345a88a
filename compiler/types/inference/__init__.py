"""Finds types for holes, in the stages of section 6.10 of the thesis.

constraints   what an obligation `S <: T` says about its holes
classes       the bounds of each set of equal holes
solver        unification, normalisation, propagation, validation and selection
witnesses     the type that each hole is given
regions       what the checker asks of all these
deferred      tests and merges that wait for a hole
principal     the bounds of a function that nothing calls, as a type for people to read

Obligations are checked again once their holes are filled. So the solver may miss a solution, but
it cannot let a wrong program through.
"""
