"""The step chart in the time bar.

The `plot` shows a cached `drawing` under the playhead, and a `readout` under the mouse. The
`legend` and the `caption` stand at its sides. `pens` gives each series its look.
"""
