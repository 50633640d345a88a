"""A plan for people: what runs where and why, and what it took.

steps      the tree, as plain data
tree       builds it from a plan and the profile of its run
server     PostgreSQL's own plan as steps
reads      a read in the words of a `match`
render     the tree as text and as JSON
programs   MIR as text
"""
