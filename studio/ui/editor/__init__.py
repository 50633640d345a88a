"""The Query panel.

tabs        an editor for each document, above the `find_bar`
editor      the text, with its `highlighter`, `gutter` and `marks`
completer   the list of what can be typed
hints       the signature of a call, and what is under the mouse
commands    go to definition, rename and quick fixes
"""
