"""Runs queries. The window and the commands both go through `engine.Engine`.

query      a query's text, its modules and its inputs
threads    blocking work that ends when its task is cancelled
answering  that work: compile, run, explain
writing    a transaction, or its preview
host       the store, as the compiler and the VM see it
shares     a read that is divided between connections
result     the rows
presence   while each entity is in them
subgraph   those entities, as columns
neighbours the links that expanding an entity adds
excerpt    the part of a subgraph that is exported
beliefs    versions on both axes at once
changes    where an axis has changes, and how many
spans      many interval sets in three arrays
overview   how much a store holds, and over what times
census     how many entities each type has, and which values a property takes
"""
