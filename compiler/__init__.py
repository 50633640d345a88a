"""The HashQL compiler: text and an ontology in, diagnostics and a plan out.

`pipeline` is the way in. The stages, in order:

    syntax    text to AST
    resolve   AST to HIR: every name is tied to what it means
    check     a type for each HIR node
    plan      typed HIR to graph operators
    sql       the operators as one statement with bound parameters
    vm        builds each row's value from the statement's columns

They share `diagnostics`, `temporal`, `values`, `ontology`, `types`, `sqltext` and `stdlib`.
"""
