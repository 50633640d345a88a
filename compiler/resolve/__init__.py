"""AST to HIR: special forms are expanded, and every name is tied to what it means.

resolver       expressions
declarations   `let`, `type`, `newtype` and `use`
types          expressions in the place of a type
patterns       `match`
cases          the patterns of `case`
copying        a function as new nodes
writes         `create`, `set` and `archive`
names          paths, in the scope, the packages, the ontology and users' modules
rules          the refinements of types that a failing query is tried without
scope          what is bound where, and whether it is used
sightings      what each name stood for, if an editor asks
"""
