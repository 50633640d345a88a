"""The parts of the `query` benchmark. `docs/benchmarks.md` has the method.

register      the seeded graph, as files to import
databases     builds the workspaces and keeps them in a folder
hash_layout   copies a workspace into HASH's tables
cases         each question, in HashQL and in SQL
layouts       how SQL reads entities and links from either set of tables
statements    the SQL of joins, counts, rankings and searches, each in several forms
contenders    what a contender is, and the engine as one
with_sql      finds the fastest form of a case's SQL, and runs it
beliefs       the graph as the rivals can hold it
with_ladybug  the cases in Cypher
with_raphtory the cases in Raphtory's API
race          times the contenders in turns, and compares their answers
limits        growth, memory and stopping
report        the table and the named figures
"""
