"""The files of HASH and the Block Protocol, in the dialect of 2023 and in today's.

reading   the way in
files     which kind a file is, and the types and entities in it
types     those types as an ontology
entities  one entity's JSON
versions  those entities as versions
"""
