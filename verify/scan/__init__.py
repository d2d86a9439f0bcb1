"""Scanning a LaTeX paper: sources, macros, passages, steps, context, shapes, and a status for each step."""
