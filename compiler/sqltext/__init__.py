"""Pieces of SQL that keep text and values apart: `fragments`, and typed `operands`."""
