"""What the canvas draws.

scene      a whole result, with its links' `curves` and its entities' `looks`
frame      the scene at a moment, over a window, or between two moments
figure     a frame as lines and dots on the page that a `viewport` shows
density    a figure too large for a painter, kept up to date by the loops in `raster`
"""
