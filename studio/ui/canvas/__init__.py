"""The canvas.

canvas    the widget, with `controls` to find and to style entities
gestures  what the mouse does there
page      all that it shows, drawn by `painter` or `crowd`, with `labels` and a `legend`
picture   a page as a file
"""
