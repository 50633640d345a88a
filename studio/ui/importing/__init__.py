"""The import `wizard`, with how a file is written (`spelling`) and what its `columns` are for."""
