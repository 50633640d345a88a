"""Data, property and entity types in the Block Protocol's JSON form.

schemas      the three kinds as written, and reading them
builtin      the types that every ontology has
names        titles as identifiers
matching     the types and properties that loosely spelt names stand for
ontology     a consistent set of types, with `inheritance` worked out and `references` checked;
             it takes no new type that has `contradictions`
validation   whether a value fits its type, and its data type's `constraints`
documents    the JSON of the types that the studio makes itself, as from a form's `drafts`
"""
