"""Changing the graph.

actions     what the menus and panels call; each opens the `dialog`, with a form above its preview
effect      a list of changes, in the preview and in the `log`
entities    the forms for an entity, with `when` for their time
types       the form for a type, with `rows` for its lists
"""
