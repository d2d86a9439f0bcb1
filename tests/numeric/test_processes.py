"""Sequences, random variables and `for all` on the numerical side."""

import pytest
from flint import fmpq

from verify.language.fact_terms import as_term
from verify.language.problem import read_problem
from verify.language.tree import apply, number, subterms
from verify.numeric.attack import attack, glance
from verify.numeric.evaluate import Budget
from verify.numeric.facts import Truth, admits, examine
from verify.numeric.members.defining_rules import INDEX
from verify.numeric.members.hunting import fails_on_first_members
from verify.numeric.members.member_evaluation import MemberEvaluation
from verify.numeric.members.outcome_spaces import Space
from verify.numeric.members.process_values import Process, World
from verify.numeric.members.signed_ratios import ANY, NONNEGATIVE, POSITIVE, Ratio, Symbols

HORIZON = ["K integer", "K >= 1"]
THREE = ["X random", "Y random", "Z random"]
SHRINKS = ["a sequence", "0 < q < 1", *HORIZON]
NOISY = [
    "x random sequence",
    "g random sequence",
    "x(0) == 0",
    "x(k + 1) == x(k) - g(k)/2 for all k >= 0",
    "E[g(k) | x(k)] == x(k) for all k >= 0",
    "E[(g(k) - x(k))^2 | x(k)] <= 1 for all k >= 0",
    *HORIZON,
]
MOMENTUM = ["t sequence", "t(0) == 1", "t(k + 1)^2 - t(k + 1) == t(k)^2 for all k >= 0", *HORIZON]
FALLS = ["a sequence", "0 <= a(k + 1) <= a(k) for all k >= 0"]
DRAWS = ["i random sequence", "i(k) uniform(1, 2) for all k >= 0"]
WALK = [*DRAWS, "x random sequence", "x(0) == 1", "x(k + 1) == i(k)*x(k) for all k >= 0", *HORIZON]
FRESH = "i(k), x(k) independent for all k >= 0"
CENTRED = ["x random sequence", "E[x(k)] == 0 for all k >= 0", "i uniform(1, n)"]
NESTED = ["a sequence", "a(j) <= a(i) for all i >= 0, j >= i", *HORIZON]
TRUE = [
    ("E[x(K)] == (3/2)^K", [*WALK, FRESH]),
    ("E[i(0)*i(2)] == 9/4", [*DRAWS, "i(k), i(j) independent for all k >= 0, j >= k + 1"]),
    ("E[x(i)] == 0", [*CENTRED, "x(k), i independent for all k >= 0"]),
    ("a(K) <= a(0)", NESTED),
    ("a(K) <= q^K*a(0)", [*SHRINKS, "a(k + 1) <= q*a(k) for all k >= 0"]),
    ("a(K) <= q^K*a(0)", [*SHRINKS, "a(k + 1) <= q*a(k) for all 0 <= k <= K - 1"]),
    ("a(K) <= 1/K", ["a sequence", "0 < a(k + 1) <= a(k) - a(k)^2 for all k >= 0", *HORIZON]),
    ("t(K) >= (K + 2)/2", [*MOMENTUM, "t(k) >= 1 for all k >= 0"]),
    ("a(K) <= 2^K", ["a sequence", "a(k) <= 1 + sum(a(j), j, 0, k - 1) for all k >= 0", *HORIZON]),
    ("c <= 0", [*FALLS, "a(k + 1) <= a(k) - c for all k >= 0"]),
    ("E[x(K)^2] <= 1/3", NOISY),
    ("E[X*Y*Z] == E[X]*E[Y]*E[Z]", [*THREE, "X, Y, Z independent"]),
    ("E[E[X | Y, Z] | Y] == E[X | Y]", THREE),
    ("E[i] == (n + 1)/2", ["i uniform(1, n)"]),
    ("E[1/w[i]]*sum(w[j], j, 1, n) == n", ["w matrix(n, 1)", "w has positive entries", "i weighted(w)"]),
    ("b^2 <= 4*c", ["y^2 + b*y + c >= 0 for all y"]),
]
FALSE = [
    ("E[x(K)] == (3/2)^K", WALK),
    ("E[x(k)^2] <= 6 for all k >= 0", [*WALK, FRESH]),
    ("E[i(0)*i(1)] == E[i(0)^2]", DRAWS),
    ("E[x(i)] == 0", CENTRED),
    ("a(K) >= a(0)", NESTED),
    ("a(K) <= q^K*a(0)", [*SHRINKS, "a(k + 1) <= q*a(k) for all k >= 1"]),
    ("t(K) >= K + 1", MOMENTUM),
    ("limit(a(k), k, oo) == 0", FALLS),
    ("E[x(K)^2] <= 1/5", NOISY),
    ("E[X*Y*Z] == E[X]*E[Y]*E[Z]", [*THREE, "X, Y independent", "X, Z independent", "Y, Z independent"]),
    ("E[X/Y] == E[X]/E[Y]", ["X random", "Y random", "X, Y independent", "1 <= Y <= 2"]),
    ("E[X^4] <= 2", ["X random", "E[X] == 0", "E[X^2] == 1"]),
    ("E[i*j] == E[i]*E[j]", ["i uniform(1, n)", "j uniform(1, n)"]),
]


@pytest.mark.parametrize(("claim", "givens"), TRUE)
def test_a_true_claim_is_confirmed_at_points_that_meet_its_givens(claim, givens):
    found = glance(read_problem(claim, givens))
    assert found.counterexample is None
    assert found.points == found.admissible > 0


@pytest.mark.parametrize(("claim", "givens"), FALSE)
def test_a_false_claim_is_refuted(claim, givens):
    assert attack(read_problem(claim, givens), thorough=True).counterexample


def test_a_series_is_summed_where_its_terms_are_geometric_in_the_end():
    found = glance(
        read_problem("sum(a(k), k, 0, oo) == 2*a(0)", ["a sequence", "a(k + 1) == a(k)/2 for all k >= 0"])
    )
    assert found.points == found.admissible > 0


def test_a_counterexample_says_where_a_for_all_fails():
    found = glance(read_problem("k^2 <= 10*k for all k >= 0")).counterexample
    assert "at k = 11" in found.certificate


def test_a_counterexample_about_random_terms_names_its_outcome():
    found = glance(read_problem("E[X*Y] == X*E[Y]", THREE[:2])).counterexample
    assert "on outcome" in found.certificate
    assert "outcomes" in found.point["X"]


def with_sequence(given, head, tail):
    """Whether the sequence with these first terms, and then `tail` of the one before, is admitted."""
    problem = read_problem("a(0) == a(0)", ["a sequence", given])
    unknown = problem.variables[0].unknown
    world = World({}, Space(), frozenset(subterms(*map(as_term, problem.assumptions))))
    process = Process(unknown, world, [[fmpq(x)] for x in head], tail(apply("value", unknown, INDEX - 1)))
    world.processes["a"] = world.point["a"] = process
    return admits(problem.assumptions, world.point, Budget(10**6), MemberEvaluation), process


@pytest.mark.parametrize(
    ("given", "tail", "is_admitted"),
    [
        ("a(k) > 0 for all k >= 0", lambda last: last / 2, True),
        ("a(k) > 0 for all k >= 0", lambda last: last - number(1) / 10**6, False),
        ("a(k) > 1/10^30 for all k >= 0", lambda last: last / 2, False),
        ("abs(a(k)) <= 1 for all k >= 0", lambda last: -last / 2, True),
        ("abs(a(k)) <= 10^30 for all k >= 0", lambda last: -2 * last, False),
        ("a(k) <= 1000 for all k >= 0", lambda last: last + 1 / INDEX, False),
        ("a(k) >= 1 for all k >= 0", lambda last: last + 1 / INDEX, True),
        ("a(k)^2 >= 0 for all k >= 0", lambda last: last / (INDEX - 500), False),
        ("a(j) <= a(i) for all i >= 0, j >= i", lambda last: last / 2, True),
        ("a(j) < a(i) for all i >= 0, j >= i", lambda last: last / 2, False),
        ("a(j) >= a(i)/10^30 for all i >= 0, j >= i", lambda last: last / 2, False),
        ("a(j) <= abs(a(i)) for all i >= 0, j >= i", lambda last: -last / 2, True),
        ("a(i + j) == a(i)*a(j) for all i >= 0, j >= 0", lambda last: last / 2, True),
        ("a(j) <= 10^9*a(i) for all i >= 0, j >= 0", lambda last: last / 2, False),
        ("i*(a(j) - a(2*i + j)) <= 100*a(j) for all i >= 0, j >= 0", lambda last: last / 2, False),
        ("a(k) <= 2^k for all k >= 0", lambda last: 2 * last, True),
        ("a(k) + sum(1/2^j, j, k, oo) > 1/10^30 for all k >= 0", lambda last: last / 2, False),
        ("k*a(k) <= 1000 for all k >= 0", lambda last: last, False),
        ("sum(a(j), j, 0, k) <= 1 for all k >= 0", lambda last: number(0), True),
        ("sum(a(j), j, 0, k) <= 1000 for all k >= 0", lambda last: 1 / INDEX, False),
    ],
)
def test_a_sequence_counts_only_if_it_meets_its_givens_at_every_index(given, tail, is_admitted):
    assert with_sequence(given, [1], tail)[0] is is_admitted


@pytest.mark.parametrize(
    "impossible",
    [
        "i(k), x(k + 1) independent for all k >= 0",
        "i(k), x(j) independent for all k >= 0, j >= 0",
        "i(k), i(j) independent for all k >= 0, j >= k",
        "i(k), i(k) + 1 independent for all k >= 50",
        "i(k) uniform(1, 3) for all k >= 50",
        "i(k) == i(k + 40) for all k >= 0",
        "E[i(k)] == i(k) for all k >= 50",
        "x(k) <= 10^9 for all k >= 0",
        "sum(i(j) - 1, j, 0, k) <= 50 for all k >= 0",
    ],
)
def test_fresh_draws_meet_no_given_that_fails_beyond_the_first_of_them(impossible):
    problem = read_problem("x(0) == 2", [*WALK, FRESH, impossible])
    assert not fails_on_first_members(problem)
    assert fails_on_first_members(read_problem("x(0) == 2", [*WALK, FRESH]))


def test_a_claim_about_random_iterates_is_tried_at_several_points():
    assert glance(read_problem("E[x(K)^2] <= 1/3", NOISY)).points >= 8


def test_a_sequence_is_printed_with_all_its_terms():
    _, process = with_sequence("a(k) >= 0 for all k >= 0", [1, 3], lambda last: last / 2)
    assert process.text() == "a(0) = 1, a(1) = 3, a(k) = a(k - 1)/2 for k >= 2"


def test_pairwise_independence_is_not_mutual():
    space = Space.of([[fmpq(1), fmpq(1)]] * 2)
    first, second = zip(*space.tosses, strict=True)
    parity = [sum(toss) % 2 for toss in space.tosses]
    assert all(map(space.are_independent, ([first, second], [first, parity], [second, parity])))
    assert not space.are_independent([first, second, parity])


def test_signs_of_quotients():
    symbols, one = Symbols(), Ratio.of(1)
    x, w = symbols.symbol("x", ANY), symbols.symbol("w", NONNEGATIVE)
    assert symbols.signs(one / (one + w)) == POSITIVE
    assert symbols.signs((x - one) * (x - one)) == NONNEGATIVE
    assert symbols.signs(x * x - w) == symbols.signs(x * w) == ANY


def test_a_rule_that_fails_beyond_its_range_does_not_make_a_claim_undefined():
    is_admitted, process = with_sequence(
        "a(k) > 0 for all 0 <= k <= 2", [1], lambda last: last / (number(3) - INDEX)
    )
    links = read_problem("a(3)^2 >= 0", ["a sequence"]).links
    [outcome] = examine(links, process.world.point, Budget(10**6), kind=MemberEvaluation)
    assert is_admitted and outcome.truth is Truth.UNREACHED
