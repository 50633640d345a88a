"""The window. This is the only package that imports Qt.

application   starts it; `window` holds the `docks`, and `settings` keeps their places
editor        the text; `builder` is the same query as a picture
ontology      the types, as a tree and as a diagram
canvas        the result's graph; `time_bar` has the axes and the `chart`
changing      the forms that change the graph, their preview, and the log
importing     the import wizard
panels        the smaller ones
menus         every action; `dialogs` and `file_actions` are behind them, and `exports` write files
"""

# qasync uses whichever Qt binding is loaded first.
import PySide6.QtCore  # noqa: F401
