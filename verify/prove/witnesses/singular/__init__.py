"""Witnesses for roots of matrices, pseudoinverses, ranks and singular values."""
