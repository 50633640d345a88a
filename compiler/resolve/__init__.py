"""AST to HIR: `resolver` ties each name to a variable, a library function or an ontology type."""
