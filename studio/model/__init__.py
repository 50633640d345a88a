"""The application's state, with no Qt. Widgets mirror it and forward gestures to it.

session      the open graph, and all the work of one window; `asking` runs its queries
document     a query's text and its diagnostics; `tabs` holds those that are open
assistant    checks the text, and puts the editor's questions to the compiler
builder      the text as a picture; `sketch_words` labels it, and `likeness` starts one
catalogue    the ontology as a tree and a diagram; `census` counts its types
desk         what outlasts the window; the `history` and other `remembered` lists share its `shelf`
opening      the ways to a new tab
transfers    an import or an export under way, after its `import_plan`
changing     a change to the graph and its preview; `entity_edits` makes one of a form
log_watch    the log; `logbook` finds what to undo, and `lookout` notices others' writes
timeline     both axes; `time_scale` and `time_words` draw and phrase them
chart        a numeric result as step charts along the variable axis
answers      an answer, and those kept for a drag of the pinned axis
selection    the entities being looked at; `finding` looks for them by label
stage        the `scene` on the canvas, placed by `layout`, as the user has left it
table        the order of the rows
plane        versions and corrections on both axes
comparison   what differs between two moments
workspaces   which graph opens; `examples` are the queries for the one that ships
logins       servers, with their passwords in the system's keyring
theme        colours
"""
