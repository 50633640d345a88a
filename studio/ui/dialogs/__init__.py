"""The command `palette`, the `gallery` of examples, and the choice of `graphs`. None blocks."""
