"""Theorems on the entries of matrices and on the classical finite sums."""

_INSIDE = "i, j integer; 1 <= i <= m; 1 <= j <= n"
_UNIT = "matrix(n, 1, p, q, delta(p, i))"
_PLACE = "i integer; 1 <= i <= n"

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
nonnegative-if-positive: positive entries are not negative
    A has nonnegative entries if A matrix(m, n); A has positive entries
nonnegative-sum: entries that are not negative add up to such
    A + B has nonnegative entries if A, B matrix(m, n); A has nonnegative entries; B has nonnegative entries
nonnegative-multiple: entries that are not negative stay so, times such a number
    t*A has nonnegative entries if A matrix(m, n); A has nonnegative entries; t >= 0
nonnegative-product: a product of matrices with no negative entry has none
    A*B has nonnegative entries
    if A matrix(m, n); B matrix(n, p); A has nonnegative entries; B has nonnegative entries
frobenius-root: the definition of the Frobenius norm
    frobenius(A) == sqrt(trace(A^T*A)) if A matrix(m, n)
length-root: the definition of the Euclidean length
    norm(x) == sqrt(x^T*x) if x matrix(n, 1)
binomial-theorem: the binomial theorem
    sum(binomial(n, k)*x^k*y^(n - k), k, 0, n) == (x + y)^n if n integer; n >= 0
binomial-moments: the binomial theorem, differentiated j times
    sum(binomial(k, j)*binomial(n, k)*x^k*y^(n - k), k, 0, n) == binomial(n, j)*x^j*(x + y)^max(n - j, 0)
    if n, j integer; n >= 0; j >= 0
cauchy-schwarz-sums: the Cauchy-Schwarz inequality for sums
    sum(u[i]*v[i], i, 1, n)^2 <= sum(u[i]^2, i, 1, n)*sum(v[i]^2, i, 1, n) if u, v matrix(n, 1)
unit-entry: a unit column picks out an entry
    {_UNIT}^T*v == v[i] if v matrix(n, 1); {_PLACE}
unit-form: two unit columns pick out an entry
    {_UNIT}^T*A*matrix(m, 1, p, q, delta(p, j)) == A[i, j] if A matrix(n, m); {_PLACE}; j integer; 1 <= j <= m
unit-total: the unit columns add up to a column of ones
    sum(a*{_UNIT}, i, 1, n) == a*ones(n, 1)
unit-projections: the projections on the axes add up to the identity
    sum(a*{_UNIT}*{_UNIT}^T, i, 1, n) == a*I(n)
unit-expansion: a column in the standard basis
    sum(v[i]*{_UNIT}, i, 1, n) == v if v matrix(n, 1)
diagonal-keeps: the diagonal part keeps the entries on the diagonal
    A[i, i] == diagonal(A)[i, i] if A matrix(n, n); {_PLACE}
diagonal-column: the diagonal of a matrix, as a column
    (diagonal(A)*ones(n, 1))[i] == A[i, i] if A matrix(n, n); {_PLACE}
entry-total: the sum of the entries of a column
    sum(v[i], i, 1, n) == ones(n, 1)^T*v if v matrix(n, 1)
positive-total: weights that are not all 0 have a positive total
    sum(w[i], i, 1, n) > 0 if w matrix(n, 1); w has nonnegative entries; w != 0
inner-product-sum: the definition of the inner product
    sum(u[i]*v[i], i, 1, n) == u^T*v if u, v matrix(n, 1)
trace-sum: the definition of the trace
    sum(A[i, i], i, 1, n) == trace(A) if A matrix(n, n)
diagonal-form: the bilinear form of a diagonal matrix
    sum(u[i]*A[i, i]*v[i], i, 1, n) == u^T*diagonal(A)*v if A matrix(n, n); u, v matrix(n, 1)
lagrange-cosines: Lagrange's trigonometric identity
    sum(cos(k*x + b), k, m, n) == (sin((n + 1/2)*x + b) - sin((m - 1/2)*x + b))/(2*sin(x/2))
    if m, n integer; n >= m - 1; sin(x/2) != 0
vandermonde: Vandermonde's identity
    sum(binomial(x, k)*binomial(y, n - k), k, 0, n) == binomial(x + y, n) if n integer; n >= 0
"""
