"""Theorems on eigenvalues, determinants and norms."""

_REAL = "A matrix(n, n); A has real eigenvalues"
_TOEPLITZ = "A matrix(n, n); A == matrix(n, n, i, j, a*delta(i, j) + b*delta(abs(i - j), 1))"
_DISC_END = "A[i, i] + sum(abs(A[i, k]), k, 1, n) - abs(A[i, i])"

TABLE = f"""
transpose: a matrix and its transpose have the same eigenvalues
    eig(A^T) == eig(A) if A matrix(n, n)
commuted-product: XY and YX have the same eigenvalues
    eig(a*I + X*Y) == eig(a*I + Y*X) if X, Y matrix(n, n)
similar: similar matrices have the same eigenvalues
    eig(A) == eig(B) if A, B, P matrix(n, n); A*P == P*B; P invertible
inverse-spectrum: the eigenvalues of the inverse are the reciprocals
    eig(A) == eig(B) if A, B matrix(n, n); A invertible; B invertible; eig(A^-1) == eig(B^-1)
block-triangular: a block triangular matrix has the eigenvalues of its diagonal blocks
    eig([[A, X], [0, C]]) == eig([[B, Y], [0, D]])
    if A, B matrix(n, n); C, D matrix(m, m); X, Y matrix(n, m); eig(A) == eig(B); eig(C) == eig(D)
same-radius: the spectral radius depends on the eigenvalues alone
    rho(A) == rho(B) if A, B matrix(n, n); eig(A) == eig(B)
real-radius: the spectral radius of a real spectrum is at one of its ends
    max(lambda_min(A), -lambda_max(A)) <= rho(A) == max(lambda_max(A), -lambda_min(A))
    if A matrix(n, n); A has real eigenvalues
rank-one-largest: a*I + u*v^T has the eigenvalue a + v^T*u once, and a otherwise
    lambda_max(A) == a + max(v^T*u, delta(n, 1)*(v^T*u))
    if A matrix(n, n); u, v matrix(n, 1); A == a*I + u*v^T
rank-one-least: a*I + u*v^T has the eigenvalue a + v^T*u once, and a otherwise
    lambda_min(A) == a + min(v^T*u, delta(n, 1)*(v^T*u))
    if A matrix(n, n); u, v matrix(n, 1); A == a*I + u*v^T
rank-one-determinant: a*I + u*v^T has the eigenvalue a + v^T*u once, and a otherwise
    det(A) == a^(n - 1)*(a + v^T*u) if A matrix(n, n); u, v matrix(n, 1); A == a*I + u*v^T
perron: a positive eigenvector of a non-negative matrix belongs to its spectral radius
    rho(A) == r
    if A matrix(n, n); v matrix(n, 1); A*v == r*v; A has nonnegative entries; v has positive entries
collatz: a non-negative matrix that stretches a positive vector by r has a spectral radius of at least r
    rho(A) >= r
    if A matrix(n, n); v matrix(n, 1); A has nonnegative entries; v has positive entries; A*v - r*v has
    nonnegative entries
collatz-upper: a non-negative matrix that stretches a positive vector by at most r has a spectral radius of at most r
    rho(A) <= r if A matrix(n, n); v matrix(n, 1); A has nonnegative entries; v has positive entries;
    r*v - A*v has nonnegative entries
rayleigh: a Rayleigh quotient lies between the extreme eigenvalues
    lambda_min(A)*(x^T*x) <= x^T*A*x <= lambda_max(A)*(x^T*x) if A matrix(n, n); x matrix(n, 1); A symmetric
semidefinite: the eigenvalues of a semidefinite matrix lie between 0 and its norm
    0 <= lambda_min(A) <= lambda_max(A) == norm(A) if A matrix(n, n); A positive semidefinite
definite-inverse: the largest eigenvalue of the inverse is the reciprocal of the least
    norm(A^-1) == 1/lambda_min(A) > 0 if A matrix(n, n); A positive definite
weyl: Weyl's inequalities for the extreme eigenvalues of a sum
    lambda_min(A) + lambda_min(B) <= lambda_min(A + B) <= lambda_min(A) + lambda_max(B) <= lambda_max(A + B)
    <= lambda_max(A) + lambda_max(B)
    if A, B matrix(n, n); A symmetric; B symmetric
trace-bounds: the trace against a semidefinite matrix lies between its multiples by the extreme eigenvalues
    lambda_min(A)*trace(B) <= trace(A*B) <= lambda_max(A)*trace(B)
    if A, B matrix(n, n); A symmetric; B positive semidefinite
perron-largest: with no negative entry off the diagonal, a positive eigenvector belongs to the largest eigenvalue
    lambda_max(A) == r
    if A matrix(n, n); v matrix(n, 1); A has real eigenvalues; A*v == r*v; A - diagonal(A) has nonnegative
    entries; v has positive entries
eigenvalue: no eigenvalue exceeds the spectral radius
    abs(t) <= rho(A) if A matrix(n, n); x matrix(n, 1); A*x == t*x; x != 0
radius-bounds: the spectral radius lies between the mean eigenvalue and the norm
    abs(trace(A))/n <= rho(A) <= norm(A) if A matrix(n, n)
commuted-radius: XY and YX have the same eigenvalues, but for 0
    rho(X*Y) == rho(Y*X) if X matrix(n, m); Y matrix(m, n)
power-radius: the eigenvalues of a power are the powers
    rho(A^k) == rho(A)^k if A matrix(n, n); k integer; k >= 0
semidefinite-trace: a sum of squared eigenvalues
    frobenius(A) <= trace(A) if A matrix(n, n); A positive semidefinite
determinant-lemma: the determinant lemma, and with A == I Sylvester's identity
    det(A + X*Y) == det(A)*det(I + Y*A^-1*X) if A matrix(n, n); X matrix(n, m); Y matrix(m, n); A invertible
schur-determinant: the determinant by a Schur complement
    det([[A, X], [Y, D]]) == det(A)*det(D - Y*A^-1*X) == det([[D, Y], [X, A]])
    if A matrix(n, n); X matrix(n, m); Y matrix(m, n); D matrix(m, m); A invertible
determinant-radius: the determinant is the product of the eigenvalues
    abs(det(A)) <= rho(A)^n <= norm(A)^n if A matrix(n, n)
determinant-order: the determinant grows with the order of semidefinite matrices
    det(A) >= det(B) if A, B matrix(n, n); B positive semidefinite; A - B positive semidefinite
semidefinite-determinant: the inequality of the means, for eigenvalues
    0 <= lambda_min(A)^n <= det(A) <= (trace(A)/n)^n if A matrix(n, n); A positive semidefinite
symmetric-norm: the norm of a symmetric matrix is its spectral radius
    norm(A) == rho(A) if A matrix(n, n); A symmetric
gram: singular values
    norm(A^T*A) == norm(A)^2 == norm(A*A^T) if A matrix(n, m)
least-singular: the singular values are the roots of the eigenvalues of the smaller Gram matrix
    lambda_min(sqrt(A^T*A)) == sigma_min(A) == sqrt(lambda_min(A^T*A)) if A matrix(m, n); m >= n
singular-multiple: the singular values of a multiple, and of the transpose
    sigma_min(c*A) == abs(c)*sigma_min(A) == sigma_min(c*A^T) <= norm(c*A) if A matrix(m, n)
singular-stretch: a matrix that is not wide stretches by at least its least singular value
    sigma_min(A)*norm(B) <= norm(A*B) if A matrix(m, n); B matrix(n, p); m >= n
singular-product: the least singular value of a product
    sigma_min(A)*sigma_min(B) <= sigma_min(A*B) <= norm(A)*sigma_min(B) if A matrix(m, n); B matrix(n, p); m >= n >= p
singular-sum: Weyl's inequality for the least singular value
    abs(sigma_min(A + B) - sigma_min(A)) <= norm(B) if A, B matrix(m, n)
singular-inverse: the singular values of the pseudoinverse are the reciprocals
    norm(pinv(A)) == 1/sigma_min(A) if A matrix(m, n); A^T*A invertible
rank-one-norm: the norm of an outer product
    norm(A) == norm(u)*norm(v) if A matrix(n, m); u matrix(n, 1); v matrix(m, 1); A == u*v^T
isometry: orthonormal columns keep the norm
    norm(U*A*V^T) == norm(A) if A matrix(n, m); U matrix(p, n); V matrix(q, m); U^T*U == I; V^T*V == I
triangle: the triangle inequality
    abs(norm(A) - norm(B)) <= norm(A + B) <= norm(A) + norm(B) if A, B matrix(n, m)
submultiplicative: the norm of a product
    norm(A*B) <= norm(A)*norm(B) if A matrix(n, m); B matrix(m, p)
frobenius-dominates: the Frobenius norm is at least the spectral one, and grows with the entries
    norm(A) <= frobenius(A) >= frobenius(tril(A)) if A matrix(n, m)
trace-product: the trace against a semidefinite matrix
    abs(trace(A*B)) <= norm(A)*trace(B) if A, B matrix(n, n); B positive semidefinite
cauchy-schwarz: the Cauchy-Schwarz inequality
    abs(trace(X^T*Y)) <= frobenius(X)*frobenius(Y) if X, Y matrix(n, m)
cauchy-schwarz-form: the Cauchy-Schwarz inequality for a semidefinite form
    trace(X^T*A*Y)^2 <= trace(X^T*A*X)*trace(Y^T*A*Y)
    if A matrix(n, n); A positive semidefinite; X, Y matrix(n, m)
frobenius-product: a matrix stretches by at most its norm
    frobenius(A*B) <= norm(A)*frobenius(B) if A matrix(n, m); B matrix(m, p)
entry-norm: no entry exceeds the norm
    abs(A[i, j]) <= norm(A) if A matrix(n, m); 1 <= i <= n; 1 <= j <= m
power-norm: the norm of a power
    norm(A^k) <= norm(A)^k if A matrix(n, n); k integer; k >= 0
length: the Euclidean length of a vector
    norm(x)^2 == x^T*x if x matrix(n, 1)
vector-frobenius: the Frobenius norm of a vector is its length
    frobenius(x) == norm(x) == frobenius(x^T) if x matrix(n, 1)
frobenius-norm: the definition of the Frobenius norm
    frobenius(A)^2 == trace(A^T*A) if A matrix(n, m)
norm-positive: only the zero matrix has the norm 0
    0 < norm(A) <= frobenius(A) if A matrix(n, m); A != 0
norm-multiple: the norm of a multiple, and of the transpose
    norm(c*A) == abs(c)*norm(A) == norm(c*A^T) if A matrix(n, m)
radius-multiple: the eigenvalues of a multiple are the multiples
    rho(c*A) == abs(c)*rho(A) == rho(c*A^T) if A matrix(n, n)
identity-spectrum: c*I has the eigenvalue c alone
    norm(c*I(n)) == c == rho(c*I(n)) == lambda_min(c*I(n)) == lambda_max(c*I(n)) if c >= 0
identity-determinant: c*I has the eigenvalue c alone
    det(c*I(n)) == c^n
symmetric-spectrum: a symmetric matrix has real eigenvalues, which its norm bounds
    -norm(A) <= lambda_min(A) <= lambda_max(A) <= norm(A) if A matrix(n, n); A symmetric
shifted-largest: the eigenvalues of a*I + b*A are a + b*s, for those s of A
    lambda_max(a*I + b*A) == a + b*lambda_max(A) == -lambda_min(-a*I - b*A) if {_REAL}; b >= 0
shifted-least: the eigenvalues of a*I + b*A are a + b*s, for those s of A
    lambda_min(a*I + b*A) == a + b*lambda_min(A) == -lambda_max(-a*I - b*A) if {_REAL}; b >= 0
same-extremes: the extreme eigenvalues depend on the eigenvalues alone
    lambda_max(A) - lambda_max(B) == 0 == lambda_min(A) - lambda_min(B)
    if A, B matrix(n, n); eig(A) == eig(B); B has real eigenvalues
triangular-spectrum: the eigenvalues of a triangular matrix are on its diagonal
    eig(A) == eig(diagonal(A)) if A matrix(n, n); A lower triangular
neumann: Neumann's series for the inverse
    norm((I - A)^-1) <= 1/(1 - norm(A)) if A matrix(n, n); norm(A) < 1
neumann-sum: the sum of Neumann's series
    sum(X*A^k*Y, k, j, oo) == X*A^j*(I - A)^-1*Y
    if A matrix(n, n); X matrix(p, n); Y matrix(n, q); rho(A) < 1; j integer; j >= 0
stein: Stein's theorem, that what shrinks a definite form converges
    rho(G) < 1 if G, P matrix(n, n); P positive definite; P - G^T*P*G positive definite
householder-john: the theorem of Householder and John on splittings
    rho(I - M^-1*A) < 1 if A, M matrix(n, n); A positive definite; M + M^T - A positive definite
hadamard-determinant: Hadamard's inequality
    det(A) <= prod(A[i, i], i, 1, n) if A matrix(n, n); A positive semidefinite
minkowski-determinant: the determinant of semidefinite matrices is superadditive
    det(A + B) >= det(A) + det(B) if A, B matrix(n, n); A positive semidefinite; B positive semidefinite
quadratic-spectrum: the eigenvalues of a 2×2 matrix, by the quadratic formula
    2*lambda_max(A) - trace(A) == sqrt(trace(A)^2 - 4*det(A)) == trace(A) - 2*lambda_min(A)
    if A matrix(2, 2); trace(A)^2 >= 4*det(A)
conjugate-radius: conjugate eigenvalues of a 2×2 matrix have the determinant as their product
    rho(A) == sqrt(det(A)) if A matrix(2, 2); trace(A)^2 <= 4*det(A)
tridiagonal-spectrum: a symmetric tridiagonal Toeplitz matrix has the eigenvalues a + 2*b*cos(k*pi/(n + 1))
    lambda_max(A) - a == 2*abs(b)*cos(pi/(n + 1)) == a - lambda_min(A) if {_TOEPLITZ}
continuant: the leading minors of a tridiagonal matrix obey a recurrence of three terms
    det(A) == d[n + 2, 1] if {_TOEPLITZ}; d matrix(n + 2, 1); d[1, 1] == 0; d[2, 1] == 1;
    matrix(n, 1, i, j, d[i + 2, 1]) == matrix(n, 1, i, j, a*d[i + 1, 1] - b^2*d[i, 1])
gershgorin: each eigenvalue lies in one of Gershgorin's discs
    lambda_max(A) <= r if {_REAL}; matrix(n, 1, i, j, r - ({_DISC_END})) has nonnegative entries
gershgorin-strict: each eigenvalue lies in one of Gershgorin's discs
    lambda_max(A) < r if {_REAL}; matrix(n, 1, i, j, r - ({_DISC_END})) has positive entries
determinant-product: the determinant of a product
    det(A*B) == det(A)*det(B) if A, B matrix(n, n)
determinant-multiple: the determinant of a multiple, and of the transpose
    det(c*A) == c^n*det(A) == det(c*A^T) if A matrix(n, n)
determinant-inverse: the determinant of the inverse
    det(A^-1) == 1/det(A) if A matrix(n, n); A invertible
determinant-power: the determinant of a power
    det(A^k) == det(A)^k if A matrix(n, n); k integer; k >= 0
triangular-determinant: the determinant of a triangular matrix
    det(A) == prod(A[i, i], i, 1, n) == det(A^T) if A matrix(n, n); A lower triangular
determinant-2: Newton's identity for a 2×2 determinant
    det(A) == (trace(A)^2 - trace(A^2))/2 if A matrix(2, 2)
determinant-3: Newton's identity for a 3×3 determinant
    det(A) == (trace(A)^3 - 3*trace(A)*trace(A^2) + 2*trace(A^3))/6 if A matrix(3, 3)
"""
