"""The query `editor`, with its `highlighter` and `gutter`."""
