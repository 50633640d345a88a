"""The package `core`: what the language needs apart from the graph."""
