import pytest

from verify.errors import InputError
from verify.language.misreadings import reading_notes
from verify.language.problem import read_problem

MATRICES = ["A, B matrix(n, n)", "x matrix(n, 1)"]


def notes(statement, given=()):
    return reading_notes(read_problem(statement, given))


@pytest.mark.parametrize(
    ("statement", "given", "advice"),
    [
        ("a^2 + b^2 >= 2ab", [], "write a*b"),
        ("ab == ba", [], "write b*a"),
        ("(x1 + x2)^2 >= 4x1x2", [], "write x1*x2"),
        ("c <= a^2 + b^2", ["c := 2ab"], "write a*b"),
        ("2pir > r", [], "write pi*r"),
        ("sinx <= x", [], "write sin(x)"),
        ("A^TA symmetric", MATRICES, "write ^T*A"),
        ("(A*B)^H == B^H*A^H", MATRICES, "transpose"),
        ("A^-H == A^dagger", MATRICES, "transpose"),
        (r"$(AB)^{\mathsf{H}} = B^H A^H$", MATRICES, "transpose"),
        ("$A^* A = A A^*$", [], "transpose"),
        (r"$A^\dagger = A$", [], "transpose"),
        ("exp(i*pi) == -1", [], "complex"),
        ("(1 + j)^2 == 2j", [], "complex"),
        ("z^2 == -4", ["z := 2*i"], "complex"),
        ("sqrt(-1) == i", [], "complex"),
        (r"$e^{\mathrm{i}\pi} + 1 = 0$", [], "complex"),
        ("log(e) == 1", [], "exp(1)"),
        ("A*B == B*A", [], "A, B are taken for numbers"),
        ("(A + B)^2 >= 0", [], "A, B are taken for numbers"),
        ("A*C == C*A", MATRICES, "C is taken for a number"),
        ("limit(sum(1, k, 1, x)/x, x, oo) == 1", ["x real"], "give 'x integer'"),
        ("sum(a, k, 1, 3) == 3*a", ["a := 2*k"], "the k in a is read as its index"),
        ("sum(c, b, 1, 2) == 20", ["c := 2*b", "b := 5"], "the b in c is read as its index"),
    ],
)
def test_the_likely_meaning_is_named(statement, given, advice):
    assert advice in "; ".join(notes(statement, given))


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("a^2 + b^2 >= 2ab", ["ab real"]),
        ("mu*m*u > xi*x + eps + x1", []),
        ("A^H == A^t", [*MATRICES, "H integer", "t >= 1"]),
        ("t^H >= 0", ["t > 0"]),
        ("$x^* y \\le L^*$", []),
        ("i^2 >= 0", ["i real"]),
        ("i^2 >= i", ["i >= 1"]),
        ("x[i]^2 >= -i^2", MATRICES),
        ("i*j <= i^2 + j^2", []),
        ("2^i > i^2", []),
        ("sum(i^2, i, 1, n) >= 0", []),
        ("A*B == B*A", ["A, B real"]),
        ("L*D^2 >= 0", ["L > 0"]),
        ("sin(A)*cos(B) <= 1", []),
        ("L*I(n) symmetric", []),
        ("sum(a, k, 1, 3) == 12", ["a := 2*k"]),
    ],
)
def test_ordinary_names_get_no_note(statement, given):
    assert notes(statement, given) == []


@pytest.mark.parametrize(
    ("statement", "given", "advice"),
    [
        ("norm(Ax) <= norm(A)*norm(x)", MATRICES, "write A*x"),
        ("x^TAx >= 0", MATRICES, "write ^T*A*x"),
        ("x^H*x >= 0", MATRICES, "transpose"),
        ("A^* == A", MATRICES, "transpose"),
        (r"$x^\dagger x = 1$", MATRICES, "transpose"),
        (r"$(AB)^{\ast} = A$", MATRICES, "transpose"),
        (r"$x^{\mathsf H} x \ge 0$", MATRICES, "transpose"),
        ("exp(I*pi) == -1", [], "complex"),
        ("I^2 == -1", [], "complex"),
        (r"$\imath^2 = -1$", [], "complex"),
    ],
)
def test_an_error_names_the_likely_meaning(statement, given, advice):
    with pytest.raises(InputError) as caught:
        read_problem(statement, given)
    assert advice in caught.value.cause


def test_an_ordinary_error_gets_no_advice():
    with pytest.raises(InputError) as caught:
        read_problem("A + I == x", MATRICES)
    assert caught.value.cause == "the left side is n×n and the right side is n×1"
