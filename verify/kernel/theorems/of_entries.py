"""Theorems on single entries, on Kronecker's delta, and on binomial coefficients."""

_INSIDE = "i, j integer; 1 <= i <= m; 1 <= j <= n"

TABLE = f"""
tril-below: the lower triangle keeps the entries on and below the diagonal
    tril(A)[i, j] == A[i, j] if A matrix(m, n); {_INSIDE}; j <= i
tril-above: the lower triangle is 0 above the diagonal
    tril(A)[i, j] == 0 if A matrix(m, n); {_INSIDE}; i < j
positive-entry: the definition of positive entries
    A[i, j] > 0 if A matrix(m, n); A has positive entries; {_INSIDE}
nonnegative-entry: the definition of nonnegative entries
    A[i, j] >= 0 if A matrix(m, n); A has nonnegative entries; {_INSIDE}
lower-entry: the definition of a lower triangular matrix
    A[i, j] == 0 if A matrix(m, n); A lower triangular; {_INSIDE}; i < j
upper-entry: the definition of an upper triangular matrix
    A[i, j] == 0 if A matrix(m, n); A upper triangular; {_INSIDE}; i > j
diagonal-entry: the definition of a diagonal matrix
    A[i, j] == 0 if A matrix(m, n); A diagonal; {_INSIDE}; i != j
symmetric-entry: the definition of a symmetric matrix
    A[i, j] == A[j, i] if A matrix(n, n); A symmetric; i, j integer; 1 <= i <= n; 1 <= j <= n
delta-abs: two numbers have a given positive absolute value
    delta(abs(x), a) == delta(x, a) + delta(x, -a) if a > 0
"""
