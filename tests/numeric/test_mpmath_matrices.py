"""Matrices in mpmath, against FLINT's exact ones."""

from random import Random

import pytest
from flint import fmpq_mat

from verify.numeric.arithmetic import Unsure
from verify.numeric.multiprecision import Multiprecision

ARITHMETIC = Multiprecision(200)


def close(found, exact):
    return all(abs(x - ARITHMETIC.lift(y)) < 1e-45 for x, y in zip(found, exact, strict=True))


@pytest.mark.parametrize("size", range(1, 7))
def test_they_agree_with_exact_matrices(size):
    random = Random(size)
    for _ in range(20):  # with many zeros, so that pivots go missing
        exact = fmpq_mat(size, size, [random.choice([0, 0, 0, 1, -2, 3]) for _ in range(size**2)])
        matrix = ARITHMETIC.matrix(size, size, exact.entries())
        assert close(matrix.characteristic(), exact.charpoly().coeffs())
        assert close([matrix.det()], [exact.det()])
        assert close(
            (matrix * matrix.transpose() - matrix).entries(), (exact * exact.transpose() - exact).entries()
        )
        if exact.det():
            assert close(matrix.inverse().entries(), exact.inv().entries())


def test_a_singular_matrix_has_no_inverse():
    with pytest.raises(Unsure):
        ARITHMETIC.matrix(2, 2, fmpq_mat([[1, 2], [2, 4]]).entries()).inverse()
