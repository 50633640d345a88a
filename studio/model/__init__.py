"""The application's state, with no Qt. Widgets mirror it and forward gestures to it.

session      the open graph, the running work and the last answer
document     the query's text and its diagnostics
timeline     both axes; `time_scale` and `time_words` draw and phrase them
chart        a numeric result as step charts along the variable axis
selection    the entities being looked at
scene        what the canvas draws, placed by `layout`
workspaces   which graph opens; `examples` are the queries for the one that ships
theme        colours
"""
