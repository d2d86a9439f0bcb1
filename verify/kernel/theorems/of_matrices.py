"""Theorems on inverses, triangles and powers, and on the properties that a matrix can have."""

TABLE = """
inverse: the definition of the inverse
    A*A^-1 == I == A^-1*A if A matrix(n, n); A invertible
right-inverse: a square matrix with a right inverse is invertible, and has that inverse
    A^-1 == B if A, B matrix(n, n); A*B == I
invertible-product: a product of invertible matrices is invertible
    A*B invertible if A, B matrix(n, n); A invertible; B invertible
invertible-factors: the square factors of an invertible matrix are invertible
    (A*B)^-1 == B^-1*A^-1 if A, B matrix(n, n); A*B invertible
invertible-multiple: a multiple of an invertible matrix is invertible
    a*A invertible if A matrix(n, n); A invertible; a != 0
invertible-transpose: the transpose of an invertible matrix is invertible
    A^T invertible if A matrix(n, n); A invertible
invertible-power: a power of an invertible matrix is invertible
    A^k invertible if A matrix(n, n); A invertible; k integer
invertible-update: the matrix of Woodbury's identity is invertible
    A + X*Y invertible
    if A matrix(n, n); X matrix(n, m); Y matrix(m, n); A invertible; I + Y*A^-1*X invertible
invertible-blocks: a matrix is invertible if a diagonal block and its Schur complement are
    [[A, X], [Y, D]]^-1*[[A, X], [Y, D]] == I == [[D, Y], [X, A]]^-1*[[D, Y], [X, A]]
    if A matrix(n, n); X matrix(n, m); Y matrix(m, n); D matrix(m, m); A invertible; D - Y*A^-1*X invertible
invertible-triangle: a triangular matrix with an invertible diagonal is invertible
    A invertible if A matrix(n, n); A lower triangular; diagonal(A) invertible
invertible-diagonal: an invertible triangular matrix has an invertible diagonal
    diagonal(A) invertible if A matrix(n, n); A lower triangular; A invertible
nonzero-diagonal: a diagonal matrix with no 0 on its diagonal is invertible
    diagonal(A) invertible if A matrix(n, n); matrix(n, 1, i, j, A[i, i]^2) has positive entries
invertible-definite: a positive definite matrix is invertible
    A invertible if A matrix(n, n); A positive definite
invertible-symmetric-part: a matrix whose symmetric part is definite is invertible
    A invertible if A matrix(n, n); A + A^T positive definite
invertible-determinant: a matrix whose determinant is not 0 is invertible
    A invertible if A matrix(n, n); det(A) != 0
neumann-series: the Neumann series converges to an inverse
    I - A invertible if A matrix(n, n); rho(A) < 1
penrose: Penrose's first equation, and the pseudoinverse of the pseudoinverse
    A*pinv(A)*A == A == pinv(pinv(A)) if A matrix(m, n)
penrose-dual: Penrose's second equation, and the pseudoinverse of the transpose
    pinv(A)*A*pinv(A) == pinv(A) == pinv(A^T)^T if A matrix(m, n)
penrose-symmetry: Penrose's equations, by which a matrix times its pseudoinverse is symmetric
    (A*pinv(A))^T == A*pinv(A) if A matrix(m, n)
penrose-unique: only the pseudoinverse meets Penrose's four equations
    pinv(A) == X if A matrix(m, n); X matrix(n, m); A*X*A == A; X*A*X == X; (A*X)^T == A*X; (X*A)^T == X*A
rank-transpose: the row rank is the column rank, and that of the Gram matrix
    m >= rank(A) == rank(A^T) == rank(A^T*A) if A matrix(m, n)
rank-trace: the rank of a projector is its trace, and A*X projects onto the columns of A
    rank(A) == trace(A*X) if A matrix(m, n); X matrix(n, m); A*X*A == A
rank-product: no product has a higher rank than a factor
    rank(A) >= rank(A*B) <= rank(B) if A matrix(m, n); B matrix(n, p)
rank-sylvester: the rank inequality of Frobenius, and with B == I that of Sylvester
    rank(A*B*C) >= rank(A*B) + rank(B*C) - rank(B) if A matrix(m, n); B matrix(n, p); C matrix(p, q)
rank-sum: the rank is subadditive
    rank(A + B) <= rank(A) + rank(B) if A, B matrix(m, n)
full-rank: independent columns have an invertible Gram matrix
    A^T*A invertible if A matrix(m, n); rank(A) >= n
root-square: the definition of the root of a matrix
    sqrt(A)*sqrt(A) == A if A matrix(n, n); A positive semidefinite
root-semidefinite: the definition of the root of a matrix
    sqrt(A) positive semidefinite if A matrix(n, n); A positive semidefinite
root-unique: a matrix has only one semidefinite root
    sqrt(A) == B if A, B matrix(n, n); B*B == A; B positive semidefinite
root-commutes: the root is a polynomial in the matrix, so it commutes with all that the matrix does
    sqrt(A)*X == X*sqrt(B)
    if A matrix(m, m); B matrix(n, n); X matrix(m, n); A*X == X*B; A positive semidefinite; B positive semidefinite
root-monotone: the root is operator monotone (Löwner and Heinz)
    sqrt(A) - sqrt(B) positive semidefinite if A, B matrix(n, n); B positive semidefinite; A - B positive semidefinite
symmetric: the definition of a symmetric matrix
    A^T == A if A matrix(n, n); A symmetric
is-symmetric: the definition of a symmetric matrix
    A symmetric if A matrix(n, n); A^T == A
skew-symmetric: the definition of a skew-symmetric matrix
    A^T == -A if A matrix(n, n); A skew-symmetric
is-skew-symmetric: the definition of a skew-symmetric matrix
    A skew-symmetric if A matrix(n, n); A^T == -A
orthogonal: the transpose of an orthogonal matrix is its inverse
    A^T*A == I == A*A^T if A matrix(n, n); A orthogonal
is-orthogonal: the definition of an orthogonal matrix
    A orthogonal if A matrix(n, n); A^T*A == I
diagonal: a diagonal matrix is its own diagonal, triangle and transpose
    diagonal(A) == A == tril(A) == A^T if A matrix(n, n); A diagonal
is-diagonal: the definition of a diagonal matrix
    A diagonal if A matrix(n, m); diagonal(A) == A
lower-triangular: the definition of a lower triangular matrix
    tril(A) == A if A matrix(n, m); A lower triangular
is-lower-triangular: the definition of a lower triangular matrix
    A lower triangular if A matrix(n, m); tril(A) == A
upper-triangular: the definition of an upper triangular matrix
    tril(A^T) == A^T if A matrix(n, m); A upper triangular
is-upper-triangular: the definition of an upper triangular matrix
    A upper triangular if A matrix(n, m); tril(A^T) == A^T
two-triangles: a matrix is the sum of its triangles, less the diagonal that they share
    tril(A) == A - tril(A^T)^T + diagonal(A) if A matrix(n, m)
symmetric-triangles: a symmetric matrix is its triangle plus the transpose of that, less its diagonal
    tril(A)^T == A - tril(A) + diagonal(A) if A matrix(n, n); A^T == A
triangle-of-triangle: a triangle is triangular
    tril(tril(A)) == tril(A) if A matrix(n, m)
diagonal-of-triangle: a triangle keeps the diagonal
    diagonal(tril(A)) == diagonal(A) == diagonal(diagonal(A)) == tril(diagonal(A)) if A matrix(n, m)
diagonal-of-ones: the diagonal of a matrix of ones
    diagonal(ones(n, n)) == I(n)
triangular-product: a product of lower triangular matrices is lower triangular
    tril(A*B) == A*B if A, B matrix(n, n); tril(A) == A; tril(B) == B
triangular-product-diagonal: in a product of lower triangular matrices, the diagonals multiply
    diagonal(A*B) == diagonal(A)*diagonal(B) if A, B matrix(n, n); tril(A) == A; tril(B) == B
triangular-inverse: the inverse of a lower triangular matrix is lower triangular
    tril(A^-1) == A^-1 if A matrix(n, n); tril(A) == A; A invertible
triangular-inverse-diagonal: the inverse of a lower triangular matrix has the reciprocal diagonal
    diagonal(A^-1) == diagonal(A)^-1 if A matrix(n, n); tril(A) == A; A invertible
diagonal-scaling-rows: scaling the rows commutes with taking the triangle
    tril(D*A) == D*tril(A) if A, D matrix(n, n); diagonal(D) == D
diagonal-scaling-columns: scaling the columns commutes with taking the triangle
    tril(A*D) == tril(A)*D if A, D matrix(n, n); diagonal(D) == D
diagonal-factor: a diagonal factor scales the diagonal, from either side
    diagonal(D*A) == D*diagonal(A) == diagonal(A)*D == diagonal(A*D) if A, D matrix(n, n); diagonal(D) == D
triangle-of-blocks: the lower triangle of a block matrix
    tril([[A, X], [Y, D]]) == [[tril(A), 0], [Y, tril(D)]]
    if A matrix(n, n); X matrix(n, m); Y matrix(m, n); D matrix(m, m)
diagonal-of-blocks: the diagonal of a block matrix
    diagonal([[A, X], [Y, D]]) == [[diagonal(A), 0], [0, diagonal(D)]]
    if A matrix(n, n); X matrix(n, m); Y matrix(m, n); D matrix(m, m)
ones-in-blocks: a vector of ones, in two blocks
    ones(n + m, 1) == [[ones(n, 1)], [ones(m, 1)]]
trace-of-diagonal: the trace depends on the diagonal alone
    trace(A) == trace(diagonal(A)) if A matrix(n, n)
matrix-power-sum: exponents add, in either order
    A^(j + k) == A^j*A^k == A^k*A^j if A matrix(n, n); j, k integer; j >= 0; k >= 0
matrix-power-transpose: the transpose of a power
    (A^k)^T == (A^T)^k if A matrix(n, n); k integer; k >= 0
definite-symmetric: a positive definite matrix is symmetric, by definition
    A^T == A if A matrix(n, n); A positive definite
semidefinite-symmetric: a positive semidefinite matrix is symmetric, by definition
    A^T == A if A matrix(n, n); A positive semidefinite
definite-form: the definition of a positive definite matrix
    x^T*A*x > 0 if A matrix(n, n); x matrix(n, 1); A positive definite; x != 0
semidefinite-form: the definition of a positive semidefinite matrix, column by column
    trace(X^T*A*X) >= 0 if A matrix(n, n); X matrix(n, m); A positive semidefinite
vanishing-form: a semidefinite form vanishes only where its matrix does
    A*X == 0 if A matrix(n, n); X matrix(n, m); A positive semidefinite; trace(X^T*A*X) <= 0
sum-of-squared-entries: a sum of squares is not negative
    trace(X^T*X) >= 0 if X matrix(n, m)
unequal-matrices: matrices differ if the squared entries of their difference add up to more than 0
    A != B if A, B matrix(n, m); trace((A - B)^T*(A - B)) > 0
nonzero-difference: matrices that differ have a difference that is not 0
    A - B != 0 if A, B matrix(n, m); A != B
nonzero-vector: a vector with an inner product that is not 0 is not 0
    x != 0 if x, y matrix(n, 1); y^T*x != 0
definite-is-semidefinite: a positive definite matrix is semidefinite
    A positive semidefinite if A matrix(n, n); A positive definite
semidefinite-is-definite: an invertible semidefinite matrix is definite
    A positive definite if A matrix(n, n); A positive semidefinite; A invertible
definite-identity: a positive multiple of the identity is definite
    a*I(n) positive definite if a > 0
semidefinite-gram: a Gram matrix is semidefinite
    X^T*X positive semidefinite if X matrix(n, m)
semidefinite-congruence: X^T*A*X is semidefinite if A is
    X^T*A*X positive semidefinite if A matrix(n, n); X matrix(n, m); A positive semidefinite
definite-congruence: X^T*A*X is definite if A is, and X has independent columns
    X^T*A*X positive definite if A matrix(n, n); X matrix(n, m); A positive definite; X^T*X invertible
semidefinite-sum: a sum of semidefinite matrices is semidefinite
    A + B positive semidefinite if A, B matrix(n, n); A positive semidefinite; B positive semidefinite
definite-sum: a definite matrix plus a semidefinite one is definite
    A + B positive definite if A, B matrix(n, n); A positive definite; B positive semidefinite
semidefinite-multiple: a non-negative multiple of a semidefinite matrix is semidefinite
    a*A positive semidefinite if A matrix(n, n); a >= 0; A positive semidefinite
definite-multiple: a positive multiple of a definite matrix is definite
    a*A positive definite if A matrix(n, n); a > 0; A positive definite
definite-power: the inverse and the powers of a definite matrix are definite
    A^k positive definite if A matrix(n, n); A positive definite; k integer
semidefinite-power: the powers of a semidefinite matrix are semidefinite
    A^k positive semidefinite if A matrix(n, n); A positive semidefinite; k integer; k >= 0
definite-diagonal: the diagonal of a definite matrix is definite
    diagonal(A) positive definite if A matrix(n, n); A positive definite
semidefinite-diagonal: the diagonal of a semidefinite matrix is semidefinite
    diagonal(A) positive semidefinite if A matrix(n, n); A positive semidefinite
definite-entry: the diagonal entries of a definite matrix are positive
    A[i, i] > 0 if A matrix(n, n); A positive definite; 1 <= i <= n
semidefinite-entry: no diagonal entry of a semidefinite matrix is negative
    A[i, i] >= 0 if A matrix(n, n); A positive semidefinite; 1 <= i <= n
nonnegative-diagonal: a diagonal matrix with no negative entry is semidefinite
    A positive semidefinite if A matrix(n, n); A diagonal; A has nonnegative entries
semidefinite-commuting: a product of semidefinite matrices that commute is semidefinite
    A*B positive semidefinite
    if A, B matrix(n, n); A*B == B*A; A positive semidefinite; B positive semidefinite
semidefinite-by-eigenvalue: a symmetric matrix with no negative eigenvalue is semidefinite
    A positive semidefinite if A matrix(n, n); A symmetric; lambda_min(A) >= 0
definite-by-eigenvalue: a symmetric matrix whose eigenvalues are positive is definite
    A positive definite if A matrix(n, n); A symmetric; lambda_min(A) > 0
inverse-order: inversion reverses the order of definite matrices
    A^-1 - B^-1 positive semidefinite if A, B matrix(n, n); A positive definite; B - A positive semidefinite
"""
