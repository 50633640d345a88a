"""The time `bar`: a `track` and a `field` for each axis, and `chart_row` above them."""
