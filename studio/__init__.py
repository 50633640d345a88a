"""HashQL Studio: the store, the engine, the file formats, the window and the commands.

Imports point one way: `cli`, `ui`, `model`, `formats`, `engine`, `store`, then the compiler.
"""
