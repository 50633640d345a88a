"""Front ends. `hql` (the readable syntax) and `jexpr` parse into the one tree in `ast`.

forms      the names that keywords and operators stand for
literals   strings and numbers, which both syntaxes spell as JSON does
limits     how long and how deep a text may be
parsing    the way in
"""
