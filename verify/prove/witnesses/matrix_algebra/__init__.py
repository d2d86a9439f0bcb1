"""Witnesses for the algebra of matrices of any size, and for the properties that they can have."""
