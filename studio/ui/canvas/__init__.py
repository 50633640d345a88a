"""The `canvas`, and an exported `picture`. Both draw with `painter`, `labels` and `legend`."""
