"""The paper under audit, and the settings that its claims share."""

from verify import Source

PAPER = Source(
    "Xiao, Xiao and Sun: Understanding Limitation of Two Symmetrized Orders by Worst-case Complexity",
    "The paper's conclusion stands, with better constants than it prints: on its worst case, sGS-CD and GBS-CD "
    "need on the order of nκ epochs. Several printed steps do not stand, among them the proof of the lower "
    "bound for GBS-CD, which is replaced here.",
)

# The paper's parts on one scale, for the order of topics and findings: sections 1 to 8, then the appendices.
APPENDIX_A, APPENDIX_B, APPENDIX_C, APPENDIX_D, APPENDIX_E = range(9, 14)

# Any least-squares problem: Gamma is the lower triangle of Q, and D its diagonal.
ANY_PROBLEM = [
    "n integer",
    "n >= 1",
    "A matrix(n, n)",
    "Q := A^T*A",
    "Gamma := tril(Q)",
    "D := diagonal(Q)",
    "Gamma invertible",
    "M_sGS := (I - Gamma^-T*Q)*(I - Gamma^-1*Q)",
    "Z := I - A*Gamma^-1*A^T",
]

# Any positive definite Q, with the paper's names for its extreme eigenvalues and diagonal entries.
ANY_DEFINITE = [
    "n integer",
    "n >= 1",
    "Q matrix(n, n)",
    "Q positive definite",
    "Gamma := tril(Q)",
    "D := diagonal(Q)",
    "L := norm(Q)",
    "kappa := L/lambda_min(Q)",
    "L_min := lambda_min(D)",
]

# Any Q, split after its first row and column as in Appendix C.2; B is the matrix of Eq. (7).
BLOCKS = [
    "m integer",
    "m >= 1",
    "g matrix(m, 1)",
    "G matrix(m, m)",
    "G lower triangular",
    "G invertible",
    "d != 0",
    "Gamma := [[d, zeros(1, m)], [g, G]]",
    "D := diagonal(Gamma)",
    "Q := Gamma + Gamma^T - D",
    "B := [[1, zeros(1, m)], [zeros(m, 1), G^-T*diagonal(G)]]",
    "M_GBS := I - B*Gamma^-1*Q",
    "M_sGS := (I - Gamma^-T*Q)*(I - Gamma^-1*Q)",
]

# The same with ones on the diagonal: the hypothesis of Lemma 4.1.
UNIT_BLOCKS = [
    "m integer",
    "m >= 1",
    "g matrix(m, 1)",
    "H matrix(m, m)",
    "G := tril(H) - diagonal(H) + I",
    "Gamma := [[1, zeros(1, m)], [g, G]]",
    "Q := Gamma + Gamma^T - I",
    "B := [[1, zeros(1, m)], [zeros(m, 1), G^-T]]",
    "M_GBS := I - B*Gamma^-1*Q",
]

# The matrix of Eq. (25): ones on the diagonal, c everywhere else.
WORST_CASE_MATRICES = [
    "e := ones(n, 1)",
    "J := e*e^T",
    "Q := (1 - c)*I + c*J",
    "Gamma := tril(Q)",
    "kappa := (1 - c + c*n)/(1 - c)",
    "a := 1/(1 - c)",
    "b := c/((1 - c)*(1 - c + c*n))",
    "c0 := 4/pi^2 - 1/3",
    "M_sGS := (I - Gamma^-T*Q)*(I - Gamma^-1*Q)",
]
WORST_CASE = ["n integer", "n >= 2", "0 < c < 1", *WORST_CASE_MATRICES]

# Where every run evaluates the main claims in mpmath. A point at n = 20 costs as much as all the smaller ones.
GRID = {"n": "2..5,7,10,20", "c": "1e-6,0.5,1-1e-6"}

SQUARE_ROOT = "A := sqrt(1 - c)*I + (sqrt(1 - c + c*n) - sqrt(1 - c))/n*J"  # so that Q = A^T*A

# GBS-CD on it: G is Gamma without its first row and column.
WORST_CASE_GBS = [
    "G := tril((1 - c)*I(n - 1) + c*ones(n - 1, n - 1))",
    "B := [[1, zeros(1, n - 1)], [zeros(n - 1, 1), G^-T*diagonal(G)]]",
    "M_GBS := I - B*Gamma^-1*Q",
]
