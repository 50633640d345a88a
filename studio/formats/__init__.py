"""Files in and out.

In:   `importer` writes what `sources` has opened: `tables`, `networks` and `hash` files, perhaps
      from `archives`. `import_options` is what the user says of them, and `preview` shows them.
Out:  `exporter` chooses `graphml`, `gexf`, `hash_subgraph` or `csv_archive` for a subgraph.
      `rows_json` and `rows_csv` write rows, and `changes` makes rows of the log.
Both: `backup` and `restore`.
"""
