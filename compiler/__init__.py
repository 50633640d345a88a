"""The HashQL compiler: text and an ontology in, diagnostics and rows out.

`pipeline` is the way in. The stages, in order:

    syntax    text, in either syntax, to AST; `format` goes back
    resolve   AST to HIR: special forms are expanded, and every name is tied to what it means
    check     a type for each HIR node
    plan      typed HIR to MIR, with each query split between the database and the VM
    sql       the database's part as one statement with bound parameters
    vm        runs the rest, and asks its host for the statements' rows

They share `diagnostics`, `temporal`, `values`, `ontology`, `types`, `sqltext` and `stdlib`.
`quirrel` is a second way from text to the MIR.
`explain` shows a plan, and `assist` serves editors and the visual builder.
"""
