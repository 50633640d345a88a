"""The package `std`: strings, numbers, lists, dicts, options, dates and durations."""
