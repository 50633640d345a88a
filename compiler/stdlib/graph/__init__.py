"""The package `graph`.

heads        where a stream starts
bodies       from one stream to another
tails        from a stream to a value
aggregates   from the rows of a `match`, or a stream, to a value
entity       the fields of an entity, and its links
ontology     types as values, and the ways between them
moments      `at`, `ever` and `always`
writes       `create`, `set` and `archive` as values, and the `edits` that they come to
types        ids, URLs and metadata, as HASH spells them
temporal     axes as values
"""
