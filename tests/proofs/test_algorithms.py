"""The ten algorithms: their steps against their matrices, fast counts against plain ones, and bad input."""

from itertools import permutations, product

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from verify.errors import InputError
from verify.scripts.folders import Folder
from verify.scripts.loading import bundled_audit

with Folder(bundled_audit()).imports():
    from algorithms import (
        ADMM,
        DESCENT,
        GBS_ADMM_AS_PRINTED,
        Constrained,
        Quadratic,
        circulant_hankel,
        convergence,
        count_epochs,
        run,
        sampled_sweep_inverse,
        spectral_radius,
        tridiagonal,
        worst_case,
    )
    from algorithms.sweeps import expected_sweep_inverse, sweep_inverse

METHODS = DESCENT | ADMM | {"GBS-ADMM as printed": GBS_ADMM_AS_PRINTED}
DETERMINISTIC = [name for name, method in METHODS.items() if not method.random]


def random_problem(name, n, seed):
    """Unequal diagonals, a solution away from 0, fewer constraints than variables, and σ ≠ β ≠ 1."""
    rng = np.random.default_rng(seed)
    root = rng.standard_normal((n + 3, n))
    if name in DESCENT:
        return Quadratic(root.T @ root, rng.standard_normal(n))
    A = rng.standard_normal((max(1, n - 1), n))
    b, g = rng.standard_normal(len(A)), rng.standard_normal(n)
    return Constrained(root.T @ root, A, b, g=g, sigma=0.7, beta=0.6)


def worst_problem(name, n, c):
    Q = worst_case(n, c)
    return Quadratic(Q) if name in DESCENT else Constrained(2 * Q, Q)


class EveryOrder:
    """Stands in for a generator, and gives each row one of all the possible orders."""

    def integers(self, n, size):
        return np.array(list(product(range(n), repeat=n))).T

    def permuted(self, rows, axis):
        return np.array(list(permutations(rows[0])))


def test_there_are_ten():
    assert sorted(DESCENT) == ["C-CD", "GBS-CD", "GD", "R-CD", "RP-CD", "sGS-CD"]
    assert sorted(ADMM) == ["ALM", "GBS-ADMM", "RP-ADMM", "sGS-ADMM"]


@pytest.mark.parametrize("n", [1, 2, 3, 7])
@pytest.mark.parametrize("name", DETERMINISTIC)
def test_the_steps_are_the_update_matrix(name, n):
    method, problem = METHODS[name], random_problem(name, n, seed=n)
    offsets = np.eye(len(problem.solution))
    moved = method.epoch(problem, problem.solution + offsets, None) - problem.solution
    assert_allclose(moved.T, method.update_matrix(problem), atol=1e-9)


@pytest.mark.parametrize("worst", [False, True])
@pytest.mark.parametrize(("name", "orders"), [("R-CD", 4**4), ("RP-CD", 24), ("RP-ADMM", 24)])
def test_the_mean_over_every_order_is_the_expected_matrix(name, orders, worst):
    method, problem = METHODS[name], worst_problem(name, 4, 0.7) if worst else random_problem(name, 4, 0)
    means = [
        method.epoch(problem, np.tile(problem.solution + offset, (orders, 1)), EveryOrder()).mean(axis=0)
        for offset in np.eye(len(problem.solution))
    ]
    assert_allclose((means - problem.solution).T, method.update_matrix(problem), atol=1e-10)


@pytest.mark.parametrize("name", ["R-CD", "RP-CD", "RP-ADMM"])
def test_the_orders_drawn_are_uniform(name):
    method, problem = METHODS[name], worst_problem(name, 3, 0.7)
    start = np.arange(1.0, len(problem.solution) + 1)
    ends = method.epoch(problem, np.tile(start, (20_000, 1)), np.random.default_rng(0))
    assert (abs(ends.mean(axis=0) - method.update_matrix(problem) @ start) < 5 * ends.std(axis=0) / 141).all()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("GD", [-1 / 3, 1 / 3]),
        ("C-CD", [-1 / 2, 1 / 4]),
        ("sGS-CD", [-1 / 8, 1 / 4]),
        ("GBS-CD", [-1 / 2, 1 / 4]),
    ],
)
def test_an_epoch_worked_on_paper(name, expected):
    assert_allclose(run(DESCENT[name], Quadratic(worst_case(2, 0.5)), [0, 1], limit=1).states, [expected])


@pytest.mark.parametrize("name", [*DESCENT, *ADMM])
def test_each_method_finds_the_solution(name):
    problem = random_problem(name, 5, seed=1)
    result = run(METHODS[name], problem, np.ones(5), tolerance=1e-11)
    x, multipliers = result.states[0, :5], result.states[0, 5:]
    assert result.outcome == "converged"
    if name in DESCENT:
        assert_allclose(problem.Q @ x, problem.b, atol=1e-8)
    else:
        assert_allclose(problem.A @ x, problem.b, atol=1e-8)
        assert_allclose(problem.H @ x - problem.g, problem.A.T @ multipliers, atol=1e-7)


@pytest.mark.parametrize("name", [*DESCENT, *ADMM])
def test_a_solution_need_not_be_unique(name):
    A = np.array([[1.0, 2, 1, 1], [1, -1, 2, 3], [2, 1, 3, 4]])
    b = A @ np.ones(4)
    problem = (
        Quadratic(A.T @ A, A.T @ b) if name in DESCENT else Constrained(np.zeros((4, 4)), A, b, beta=0.9)
    )
    result = run(METHODS[name], problem, np.zeros(4), tolerance=1e-10)
    assert_allclose(A @ result.states[0, :4], b, atol=1e-7)


@pytest.mark.parametrize(("n", "c"), [(6, 0.9), (15, 0.5)])
@pytest.mark.parametrize("name", DETERMINISTIC[:-1])
def test_a_count_from_the_modes_is_that_of_plain_iteration(name, n, c):
    method, problem, starts = (
        METHODS[name],
        worst_problem(name, n, c),
        np.random.default_rng(n).random((8, n)),
    )
    plain = run(method, problem, starts, tolerance=1e-6)
    assert plain.outcome == "converged"
    assert_array_equal(
        count_epochs(method.update_matrix(problem), problem, starts, tolerance=1e-6), plain.epochs
    )


def test_a_narrow_dip_is_not_jumped_over():
    method, problem = ADMM["sGS-ADMM"], worst_problem("sGS-ADMM", 30, 0.3)
    start, M = np.random.default_rng(0).random(30), method.update_matrix(problem)
    [count] = count_epochs(M, problem, start, tolerance=1e-5)
    errors = run(method, problem, start, tolerance=1e-300, limit=int(count) + 50).errors[:, 0]
    assert count == np.argmax(errors <= 1e-5)
    assert errors[int(count) :].max() > 2e-5


@pytest.mark.parametrize("name", ["C-CD", "GBS-ADMM"])
def test_a_banded_matrix_is_counted_though_its_update_is_defective(name):
    Q = 2.05 * np.eye(40) - np.eye(40, k=1) - np.eye(40, k=-1)
    method, problem = METHODS[name], Quadratic(Q) if name in DESCENT else Constrained(2 * Q, Q)
    counted = count_epochs(method.update_matrix(problem), problem, np.ones(40))
    assert_array_equal(counted, run(method, problem, np.ones(40)).epochs)
    assert 100 < counted[0] < np.inf


def test_a_slow_jordan_block_is_counted():
    problem, start = Quadratic(np.eye(2)), [0, 1]
    expected = next(k for k in range(1, 10**4) if np.hypot(k * 0.99 ** (k - 1), 0.99**k) <= 1e-8)
    assert count_epochs([[0.99, 1], [0, 0.99]], problem, start) == [expected]


def test_a_billion_epochs_are_counted():
    expected = np.log(1e-8) / np.log(1 - 2.0**-26)
    assert count_epochs([[1 - 2.0**-26]], Quadratic([[1]]), [3]) == [np.ceil(expected)]


@pytest.mark.parametrize("c", [0.1, 0.3, 0.95])
@pytest.mark.parametrize("n", [5, 20])
def test_algorithm_4_diverges_as_printed_and_converges_when_corrected(n, c):
    problem, start = worst_problem("GBS-ADMM", n, c), np.ones(n)
    printed, corrected = (method.update_matrix(problem) for method in (GBS_ADMM_AS_PRINTED, ADMM["GBS-ADMM"]))
    assert spectral_radius(corrected) < 1 < spectral_radius(printed)
    result = run(GBS_ADMM_AS_PRINTED, problem, start)
    assert (result.outcome, result.epochs, count_epochs(printed, problem, start)) == (
        "diverged",
        np.inf,
        np.inf,
    )
    assert len(result.errors) < 200
    assert count_epochs(corrected, problem, start) < np.inf


def test_an_indefinite_problem_diverges_and_a_slow_one_reaches_the_limit():
    assert run(DESCENT["C-CD"], Quadratic([[1, 2], [2, 1]]), [1, 1]).outcome == "diverged"
    slow = run(DESCENT["GD"], Quadratic(worst_case(3, 0.99)), [1, 0, 0], limit=7)
    assert (slow.outcome, len(slow.errors)) == ("limit reached", 8)
    assert count_epochs([[1]], Quadratic([[1]]), [1]) == np.inf


def test_a_start_at_the_solution_takes_no_epoch():
    problem, starts = Quadratic(worst_case(3, 0.9)), [[0, 0, 0], [1, 0, 0]]
    assert_array_equal(run(DESCENT["C-CD"], problem, starts).epochs, [0, 1])


def test_a_seed_repeats_its_run_and_the_start_is_left_alone():
    problem, start = Quadratic(worst_case(8, 0.8)), np.ones(8)
    first, again, other = (run(DESCENT["R-CD"], problem, start, seed=seed).errors for seed in (1, 1, 2))
    assert_array_equal(first, again)
    assert not np.array_equal(first, other)
    assert_array_equal(start, np.ones(8))


def test_convergence_curves():
    curves = convergence(Quadratic(worst_case(20, 0.8)), limit=300)
    assert list(curves) == list(DESCENT)
    assert all(curve[0] == 1 for curve in curves.values())
    assert curves["RP-CD"][-1] <= 1e-8 < curves["C-CD"][300] < curves["sGS-CD"][300]


def test_the_sampled_mean_nears_the_exact_one():
    K = random_problem("GD", 6, seed=2).Q
    exact = expected_sweep_inverse(K)
    assert abs(sampled_sweep_inverse(K, orders=1000) - exact).max() < abs(sweep_inverse(K) - exact).max() / 20


def test_the_random_families():
    A, T = circulant_hankel(5, np.random.default_rng(0)), tridiagonal(5, np.random.default_rng(0))
    assert all(A[i, j] == A[0, (i + j) % 5] for i, j in product(range(5), repeat=2))
    assert_array_equal(T != 0, abs(np.subtract.outer(range(5), range(5))) <= 1)
    assert_array_equal(np.diag(T), np.ones(5))


EYE = np.eye(2)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Quadratic(np.ones((2, 3))), r"square matrix; its shape is \(2, 3\)"),
        (lambda: Quadratic([1, 2]), "square matrix"),
        (lambda: Quadratic([]), "Q is empty"),
        (lambda: Quadratic([[1, 0], [0]]), "not an array of real numbers"),
        (lambda: Quadratic([["one"]]), "not an array of real numbers"),
        (lambda: Quadratic([[1j]]), "complex"),
        (lambda: Quadratic([[1, 0], [0, 0]]), r"a zero on its diagonal, at \[2, 2\]"),
        (lambda: Quadratic([[-1]]), "a negative entry on its diagonal"),
        (lambda: Quadratic([[1, np.nan], [0, 1]]), r"NaN or infinity at entry \[1, 2\]"),
        (lambda: Quadratic([[1, 2], [0, 1]]), r"symmetric, but its entries \[1, 2\] and \[2, 1\]"),
        (lambda: Quadratic(EYE, [1, 2, 3]), "b must be a vector of 2"),
        (lambda: Quadratic(np.ones((2, 2)), [1, 0]), "no minimum"),
        (lambda: Constrained(EYE, np.ones((1, 3))), "2 columns"),
        (lambda: Constrained(EYE, [[1, np.inf]]), "A has NaN or infinity"),
        (lambda: Constrained(0 * EYE, [[1, 0]]), "a zero on its diagonal"),
        (lambda: Constrained(EYE, np.ones((2, 2)), [0, 1]), "infeasible"),
        (lambda: Constrained(EYE, EYE, sigma=0), "sigma must be a positive number"),
        (lambda: run(ADMM["GBS-ADMM"], Constrained(EYE, [[1, 0]]), [1, 1]), "builds its correction"),
        (lambda: run(ADMM["ALM"], Quadratic(EYE), [1, 1]), "ALM solves a Constrained problem"),
        (lambda: run(DESCENT["GD"], EYE, [1, 1]), "GD solves a Quadratic problem"),
        (lambda: run(DESCENT["GD"], Quadratic(EYE), [1, 2, 3]), "a row of 2 entries"),
        (lambda: run(DESCENT["GD"], Quadratic(EYE), [1, np.nan]), "the start has NaN"),
        (lambda: run(DESCENT["GD"], Quadratic(EYE), [1, 1], tolerance=0), "tolerance must be a positive"),
        (lambda: count_epochs(np.eye(3), Quadratic(EYE), [1, 1]), "has 3 rows"),
        (lambda: DESCENT["RP-CD"].update_matrix(random_problem("GD", 13, 0)), "sampled_sweep_inverse"),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
