"""Files in and out.

In:   `importer` drives `archives`, `ontology_json`, `csv_table`, `inference` and `csv_records`.
Out:  `exporter` chooses `graphml`, `gexf`, `hash_subgraph` or `csv_archive` for a subgraph.
      `rows_json` and `rows_csv` write rows.
"""
