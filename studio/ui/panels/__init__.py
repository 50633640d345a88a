"""The panels that need one module each."""
