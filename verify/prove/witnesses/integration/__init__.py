"""Witnesses for integrals."""
