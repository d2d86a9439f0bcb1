"""The programs give weights that add up exactly, and none where there are none."""

from fractions import Fraction

import pytest
from flint import fmpq, fmpq_mpoly_ctx

from verify.prove.multipliers.linear_program import combination
from verify.prove.multipliers.semidefinite_program import Block, sum_of_squares

RING = fmpq_mpoly_ctx.get(("x", "y", "z"), "deglex")
x, y, z = RING.gens()
ONE = RING.constant(1)
QUADRATICS = [x * x, y * y, z * z, x * y, y * z, z * x]


def unmetered(units):
    pass


def exact(weight):
    return fmpq(weight.numerator, weight.denominator)


def test_weights_are_exact_beyond_floating_point():
    weight = Fraction(10**20 + 1, 3 * 10**20)
    target = exact(weight) * (x + y) - 7 * z
    assert combination(target, [x + y, x - y], [z], unmetered) == [weight, 0, -7]


def test_cheaper_rays_are_preferred():
    assert combination(x + y, [x, y, x + y], [], unmetered, costs=[1, 1, 5]) == [1, 1, 0]
    assert combination(x + y, [x, y, x + y], [], unmetered, costs=[5, 5, 1]) == [0, 0, 1]


@pytest.mark.parametrize("target", [-x, z, x - y / 10**15, x + z / 10**15])
def test_target_outside_the_cone_has_no_weights(target):
    assert combination(target, [x, y], [], unmetered) is None


@pytest.mark.parametrize(
    ("target", "blocks", "free"),
    [
        (x**4 - x + 1, [Block(ONE, [ONE, x, x * x])], []),
        ((3 * x - 7 * y) ** 2 + (y - 2 * z) ** 2, [Block(ONE, [x, y, z])], []),
        ((x * x + y * y + z * z) ** 2 - 3 * (x**3 * y + y**3 * z + z**3 * x), [Block(ONE, QUADRATICS)], []),
        (x**3 - 3 * x + 2, [Block(ONE, [ONE, x]), Block(x + 2, [ONE, x])], []),
        (5 - 3 * x - 4 * y, [Block(ONE, [ONE, x, y])], [x * x + y * y - 1]),
    ],
)
def test_squares_add_up_exactly(target, blocks, free):
    squares, weights = sum_of_squares(target, blocks, free, unmetered)
    total = sum(exact(square.weight) * square.root**2 * blocks[square.block].factor for square in squares)
    assert total + sum(exact(weight) * part for weight, part in zip(weights, free, strict=True)) == target
    assert all(square.weight > 0 for square in squares)


@pytest.mark.parametrize("target", [x * y, (x - y) ** 2 - y * y / 10**12, x * x + z**3])
def test_what_is_negative_somewhere_has_no_squares(target):
    assert sum_of_squares(target, [Block(ONE, [x, y, z])], [], unmetered) is None
