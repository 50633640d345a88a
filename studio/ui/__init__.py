"""The window. This is the only package that imports Qt.

`application` starts it, and `window` arranges the panels: `editor`, `canvas`, `time_bar` with
its `chart`, and the smaller `panels`. `menus` holds the actions, and `file_actions` the dialogs
behind them, whose `exports` write what the window shows.
"""

# pyqtgraph, qasync and qtawesome each use whichever Qt binding is loaded first.
import PySide6.QtCore  # noqa: F401
