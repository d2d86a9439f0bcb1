"""Theorems on sums over a sequence, and on matrices of which something holds in every row."""

_RANGE = "a, b integer; 0 <= a <= b"
_WEIGHTS = "w sequence; w(k) >= 0 for all a <= k <= b; sum(w(k), k, a, b) > 0"
_MEAN = "f(sum(x(k), k, a, b)/(b - a + 1)) <= sum(f(x(k)), k, a, b)/(b - a + 1)"
_WEIGHTED = "f(sum(w(k)*x(k), k, a, b)/sum(w(k), k, a, b)) <= sum(w(k)*f(x(k)), k, a, b)/sum(w(k), k, a, b)"
_ROW, _COLUMN = "sum(abs(A[i, j]), j, 1, n)", "sum(abs(A[j, i]), j, 1, n)"
_EACH = "for all 1 <= i <= n"
_DISCS = [
    f"""
row-sums{name}: no eigenvalue is larger than every row's sum of absolute values
    rho(A) {op} r if A matrix(n, n); {_ROW} {op} r {_EACH}
column-sums{name}: no eigenvalue is larger than every column's sum of absolute values
    rho(A) {op} r if A matrix(n, n); {_COLUMN} {op} r {_EACH}
discs-above{name}: each eigenvalue lies in one of Gershgorin's discs
    lambda_max(A) {op} r if A matrix(n, n); A has real eigenvalues; A[i, i] - abs(A[i, i]) + {_ROW} {op} r {_EACH}
discs-below{name}: each eigenvalue lies in one of Gershgorin's discs
    r {op} lambda_min(A) if A matrix(n, n); A has real eigenvalues; r {op} A[i, i] + abs(A[i, i]) - {_ROW} {_EACH}"""
    for name, op in (("", "<="), ("-strict", "<"))
]

TABLE = f"""
jensen-average: Jensen's inequality for an average
    {_MEAN} if f function(n); f convex; x sequence(n); {_RANGE}
jensen-average-random: Jensen's inequality for an average, at each outcome
    {_MEAN} if f function(n); f convex; x random sequence(n); {_RANGE}
jensen-weighted: Jensen's inequality for a weighted average
    {_WEIGHTED} if f function(n); f convex; x sequence(n); {_RANGE}; {_WEIGHTS}
jensen-weighted-random: Jensen's inequality for a weighted average, at each outcome
    {_WEIGHTED} if f function(n); f convex; x random sequence(n); {_RANGE}; {_WEIGHTS}
length-of-sum: the triangle inequality for a sum
    norm(sum(x(k), k, a, b)) <= sum(norm(x(k)), k, a, b) if x sequence(n); {_RANGE}
squared-length-of-sum: Jensen's inequality for the squared length
    norm(sum(x(k), k, a, b))^2 <= (b - a + 1)*sum(norm(x(k))^2, k, a, b) if x sequence(n); {_RANGE}
dominant-rows: a strictly diagonally dominant matrix is invertible
    A invertible if A matrix(n, n); 2*abs(A[i, i]) > {_ROW} {_EACH}
dominant-columns: a matrix that is strictly diagonally dominant by columns is invertible
    A invertible if A matrix(n, n); 2*abs(A[i, i]) > {_COLUMN} {_EACH}
dominant-definite: a symmetric matrix with a strictly dominant positive diagonal is definite
    A positive definite if A matrix(n, n); A symmetric; 2*A[i, i] > {_ROW} {_EACH}
dominant-semidefinite: a symmetric matrix with a dominant diagonal that is not negative is semidefinite
    A positive semidefinite if A matrix(n, n); A symmetric; 2*A[i, i] >= {_ROW} {_EACH}{"".join(_DISCS)}
"""
