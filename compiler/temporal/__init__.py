"""Time: `instants`, `intervals` and their sets, and the two `axes` of a query."""
