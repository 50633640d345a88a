"""The package `graph`.

pipeline   heads, bodies and tails
entity     the fields of an entity, and questions about one
types      ids, URLs and metadata, as HASH spells them
temporal   axes as values
"""
