"""The language server: `compiler.assist` in the terms of the Language Server Protocol.

server      keeps open texts checked; `requests` answers each question about one
places      offsets as the protocol's positions, and back
messages    diagnostics, completions and colours as the protocol's objects
graph       the ontology, as it stands in the store
"""
