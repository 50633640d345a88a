"""Quirrel's text. Its tree is its own, since its forms are about sets and not about values.

lexer    text to tokens
tree     the nodes
parser   tokens to the tree
"""
