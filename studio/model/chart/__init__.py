"""A numeric result over an interval, as step charts.

series       a result's rows as series; `columns` reads their cells
view         the measure and the series that the user has chosen
value_scale  the vertical axis
steps        a series as lines of pixels
words        names and numbers as text
"""
