import numpy as np
import pytest
from scipy.optimize import linprog

from verify.prove.multipliers.dense_simplex import vertex_of


@pytest.mark.parametrize("seed", range(40))
def test_it_agrees_with_highs(seed):
    random = np.random.default_rng(seed)
    matrix = random.integers(-2, 3, size=(5, 9)).astype(float)
    rays = 8 - seed % 3
    costs = [*random.integers(1, 5, size=rays), *[0] * (8 - rays)]
    found = vertex_of(list(matrix.T.ravel()), [*range(5)] * 9, [*range(0, 46, 5)], costs, rays)
    bounds = [(0, None)] * rays + [(None, None)] * (8 - rays)
    expected = linprog(costs, A_eq=matrix[:, :-1], b_eq=matrix[:, -1], bounds=bounds)
    assert (found is not None) == expected.success
    if expected.success:
        assert matrix[:, :-1] @ found == pytest.approx(matrix[:, -1])
        assert found @ costs == pytest.approx(expected.fun)
        assert min(found[:rays]) >= 0
