"""Theorems on Kronecker and Hadamard products, and on the 1- and oo-norms. Linearity follows from entries."""

_SQUARE, _OBLONG = "A matrix(n, n); B matrix(p, p)", "A matrix(m, n); B matrix(p, q)"

TABLE = f"""
kron-product: the mixed product of Kronecker products
    kron(A, B)*kron(C, D) == kron(A*C, B*D) if {_OBLONG}; C matrix(n, r); D matrix(q, s)
kron-identity: the Kronecker product of identities
    kron(I(n), I(p)) == I(n*p)
kron-associative: the Kronecker product is associative
    kron(kron(A, B), C) == kron(A, kron(B, C)) if {_OBLONG}; C matrix(r, s)
kron-determinant: the determinant of a Kronecker product
    det(kron(A, B)) == det(A)^p*det(B)^n if {_SQUARE}
kron-spectrum: the eigenvalues of a Kronecker product are the products of those of its factors
    trace(kron(A, B)) - trace(A)*trace(B) == 0 == rho(kron(A, B)) - rho(A)*rho(B) if {_SQUARE}
kron-singular-values: the singular values of a Kronecker product are the products of those of its factors
    norm(kron(A, B)) - norm(A)*norm(B) == 0 == rank(kron(A, B)) - rank(A)*rank(B) if {_OBLONG}
kron-norms: the sums along the rows and columns of a Kronecker product multiply
    norm(kron(A, B), 1) - norm(A, 1)*norm(B, 1) == 0 == norm(kron(A, B), oo) - norm(A, oo)*norm(B, oo)
    if {_OBLONG}
kron-semidefinite: a Kronecker product of semidefinite matrices is semidefinite
    kron(A, B) positive semidefinite if {_SQUARE}; A positive semidefinite; B positive semidefinite
vec-product: the columns of a product of three matrices
    kron(A, B)*vec(X) == vec(B*X*A^T) if {_OBLONG}; X matrix(q, n)
vec-inner-product: the inner product of matrices is that of their stacked columns
    vec(A)^T*vec(B) == trace(A^T*B) if A, B matrix(m, n)
schur-product: Schur's product theorem
    hadamard(A, B) positive semidefinite if A, B matrix(n, n); A positive semidefinite; B positive semidefinite
schur-product-definite: Schur's product theorem
    hadamard(A, B) positive definite if A, B matrix(n, n); A positive definite; B positive definite
induced-multiple: the 1-norm of a multiple is the oo-norm of its transpose
    norm(c*A, 1) == abs(c)*norm(A, 1) == abs(c)*norm(A^T, oo) == norm(c*A^T, oo) if A matrix(m, n)
induced-triangle: the triangle inequality
    norm(A + B, 1) - norm(A, 1) - norm(B, 1) <= 0 >= norm(A + B, oo) - norm(A, oo) - norm(B, oo)
    if A, B matrix(m, n)
induced-product: an induced norm of a product
    norm(A*B, 1) - norm(A, 1)*norm(B, 1) <= 0 >= norm(A*B, oo) - norm(A, oo)*norm(B, oo)
    if A matrix(m, n); B matrix(n, p)
holder: Hölder's inequality, for the exponents 1 and oo
    abs(x^T*y) <= norm(x, 1)*norm(y, oo) if x, y matrix(n, 1)
induced-radius: no eigenvalue exceeds an induced norm
    norm(A, 1) >= rho(A) <= norm(A, oo) if A matrix(n, n)
norm-interpolation: the spectral norm is at most the geometric mean of the 1- and oo-norms
    norm(A)^2 <= norm(A, 1)*norm(A, oo) if A matrix(m, n)
equivalent-1-norm: the equivalence of the 1-norm and the 2-norm
    norm(A, 1)/sqrt(m) <= norm(A) <= sqrt(n)*norm(A, 1) if A matrix(m, n)
equivalent-oo-norm: the equivalence of the oo-norm and the 2-norm
    norm(A, oo)/sqrt(n) <= norm(A) <= sqrt(m)*norm(A, oo) if A matrix(m, n)
"""
