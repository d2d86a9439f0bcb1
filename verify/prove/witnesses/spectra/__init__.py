"""Witnesses for eigenvalues, norms and determinants."""
