"""Files in and out.

In:   `importer` drives `ontology_json`, `csv_table`, `inference` and `csv_records`.
Out:  `graphml` for a subgraph; `rows_json` and `rows_csv` for rows.
"""
