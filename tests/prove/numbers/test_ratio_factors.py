import random
from math import prod

import pytest

from verify.prove.effort import restart_costs
from verify.prove.ratios import ONE, Ratio


@pytest.mark.parametrize("seed", range(30))
def test_the_factors_are_the_irreducible_ones(seed):
    restart_costs()
    x, y, z = map(Ratio.generator, (0, 7, 30))
    pieces = [x, z, x * y + 1, y * y + z * z, 3 * x - 2 * z, x * x - 2, y**3 + x * x * z * z - 5]
    draw = random.Random(seed)
    powers = {piece: draw.choice([-2, -1, 1, 1, 2]) for piece in draw.sample(pieces, 4)}
    value = prod((piece**power for piece, power in powers.items()), start=ONE) * -6 / 7
    scale, factors = value.factors
    assert dict(factors) == powers
    assert scale * 7 == -6
