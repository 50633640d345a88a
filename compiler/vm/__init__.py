"""Evaluates the part of a plan that is not placed in SQL."""
