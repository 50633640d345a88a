"""The types of the open graph, as a `tree` in a `panel` that searches it, and as a `diagram`."""
