"""Anything with rows and columns, as versions.

table       cells as text, read a chunk at a time, and what each column is for
grids       the header and the footer among the rows of `delimited` text or a `workbook`
objects     JSON, and anything else whose values have types of their own
cells       the spellings that keep any value exact
numerals    numbers, with either decimal mark
dates       dates and times
survey      what all the cells of a column could be, and so how they are spelt
values      a column as the values of a property, or as times
inference   types for tables that come with no ontology, and the nodes of `edge_lists`
versions    rows as batches for the store
"""
