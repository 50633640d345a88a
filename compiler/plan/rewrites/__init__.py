"""Rewrites of MIR, one to a file. `rewriter` lists them and applies them."""
