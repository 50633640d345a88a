"""Runs queries. The window and the commands both go through `engine.Engine`.

rows       a result's rows, from the statement's
subgraph   the entities behind them, as columns
spans      many interval sets in three arrays
overview   how much a store holds, and over what times
"""
