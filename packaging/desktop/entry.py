"""What the bundle's `hashql` runs."""

import os
import sys

from studio.store.server import unprivileged

# The bundle's own libraries must not reach PostgreSQL, nor any other program that it starts.
if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
    os.environ["LD_LIBRARY_PATH"] = original
else:
    os.environ.pop("LD_LIBRARY_PATH", None)
os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"

if sys.argv[1:2] == [unprivileged.FLAG]:
    unprivileged.main(sys.argv[2:])

from studio.cli.main import main

main()
