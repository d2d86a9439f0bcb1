"""LaTeX formulas, read into the same trees as the plain language."""
