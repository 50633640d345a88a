"""The `hashql` command. `main` gathers the commands; each has a module of its own."""
