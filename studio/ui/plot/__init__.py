"""The Plot panel: the rows at the playhead as bars, a line, points or a histogram."""
