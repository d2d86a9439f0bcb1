"""Asymptotic expansions with error terms, as a variable tends to infinity."""
