"""Pseudoinverses, ranks and roots, against their definitions and against mpmath."""

from random import Random

import pytest
from flint import arb, arb_mat, fmpq_mat

from verify.language.problem import read_problem
from verify.numeric.arithmetic import Undefined, Unsure
from verify.numeric.evaluate import Budget
from verify.numeric.facts import Truth, examine
from verify.numeric.matrix_roots import pseudoinverse, rank, root
from verify.numeric.multiprecision import Multiprecision
from verify.numeric.process_state import precision
from verify.numeric.random_matrices import of_rank

SAMPLES = [
    of_rank(m, n, r, (), Random(m + r)) for m in (1, 3, 4) for n in (1, 2, 4) for r in range(min(m, n) + 1)
]


def agrees_with_mpmath(function, matrix, value):
    arithmetic = Multiprecision(300)
    other = arithmetic.of_matrix(
        function, arithmetic.matrix(matrix.nrows(), matrix.ncols(), matrix.entries())
    )
    pairs = zip(other.entries(), value.entries(), strict=True)
    return all(abs(arithmetic.ball(x) - y) < arb(10) ** -50 for x, y in pairs)


@precision(256)
def test_a_pseudoinverse_meets_the_equations_of_penrose():
    for a in SAMPLES:
        x = pseudoinverse(a)
        assert (a * x * a, x * a * x, (a * x).transpose(), (x * a).transpose()) == (a, x, a * x, x * a)
        assert agrees_with_mpmath("pinv", a, x)


@precision(256)
def test_a_root_is_enclosed_tightly_even_where_it_is_singular():
    for a in SAMPLES:
        gram = a * a.transpose()
        found = root(gram)
        assert arb_mat(found * found).contains(arb_mat(gram))
        assert agrees_with_mpmath("root", gram, found)


@precision(256)
def test_a_rational_root_is_exact():
    for a in SAMPLES:
        gram = a * a.transpose() / 7
        assert root(gram * gram) == gram


@precision(256)
@pytest.mark.parametrize("rows", [[[1, 2], [2, 1]], [[1, 1], [0, 1]]])
def test_only_a_semidefinite_matrix_has_a_root(rows):
    for matrix in (fmpq_mat(rows), arb_mat(rows) * arb.pi()):
        with pytest.raises(Undefined):
            root(matrix)


@precision(256)
def test_balls_show_only_a_full_rank():
    assert rank(arb_mat([[1, 2, 3], [2, 4, 7]]) * arb.pi()) == 2
    for function in (rank, pseudoinverse, root):
        with pytest.raises(Unsure):
            function(arb_mat([[1, 2], [2, 4]]) * arb.pi())


@pytest.mark.parametrize(("inner", "truth"), [("R*R*R", Truth.FALSE), ("R*sqrt(R)", Truth.UNSURE)])
def test_a_root_of_balls_refutes_only_where_their_symmetry_is_certain(inner, truth):
    problem = read_problem(f"trace(sqrt({inner})) < 0", ["R := sqrt([[2, 1], [1, 3]])"])
    assert examine(problem.links, {}, Budget(10**6))[0].truth is truth
