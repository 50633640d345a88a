"""Runs queries. The window and the commands both go through `engine.Engine`.

query      a query's text, its modules and its inputs
host       the store, as the compiler's thread sees it, over a `bridge`
result     the rows
subgraph   the entities behind them, as columns
spans      many interval sets in three arrays
overview   how much a store holds, and over what times
"""
