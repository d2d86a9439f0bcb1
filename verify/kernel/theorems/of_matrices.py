"""Theorems on inverses, and on the properties that a matrix can have."""

TABLE = """
inverse: the definition of the inverse
    A*A^-1 == I == A^-1*A if A matrix(n, n); A invertible
right-inverse: a square matrix with a right inverse is invertible, and has that inverse
    A^-1 == B if A, B matrix(n, n); A*B == I
symmetric: the definition of a symmetric matrix
    A^T == A if A matrix(n, n); A symmetric
is-symmetric: the definition of a symmetric matrix
    A symmetric if A matrix(n, n); A^T == A
"""
