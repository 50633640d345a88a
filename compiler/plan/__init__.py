"""Typed HIR to graph `operators` over `terms`: `lowering` builds them, `placement` splits the work.

A plan says nothing of time. It means the same at every instant, and the SQL generator applies
the axes.
"""
