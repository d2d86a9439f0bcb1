"""Statements about unknown functions, sets, sequences and random variables."""

import pytest

from verify.errors import InputError
from verify.language.printer import show
from verify.language.problem import read_problem

VECTORS = ["x, y matrix(n, 1)"]
F = ["f function(n)", *VECTORS]
SMOOTH, CONVEX = [*F, "f smooth(L)"], [*F, "f convex"]
RANDOM = ["X, Y, Z random"]


def links(statement, given=()):
    return [show(link) for link in read_problem(statement, given).links]


@pytest.mark.parametrize(
    ("statement", "given", "read"),
    [
        ("f(y) >= f(x) + ∇f(x)'(y - x)", SMOOTH, ["f(y) >= f(x) + grad(f, x)^T*(y - x)"]),
        ("prox(f, 1/2, x) minimizes f", CONVEX, None),
        ("y subgradient(f, x)", CONVEX, None),
        ("f is strongly convex(2*mu)", F, ["f strongly convex(2*mu)"]),
        ("proj(C, x) ∈ C", [*VECTORS, "C convex set(n)"], ["proj(C, x) in C"]),
        ("g(t) >= 2 g(0)", ["g function"], ["g(t) >= 2*g(0)"]),
        ("0 <= a(k) <= 1, ∀ k > 2", ["a sequence"], ["0 <= a(k) for all k >= 3", "a(k) <= 1 for all k >= 3"]),
        ("x[i] >= 0 for all 0 < i < n", VECTORS, ["x[i, 1] >= 0 for all 1 <= i <= n - 1"]),
        ("i <= j for all i >= 1, j >= i", [], ["i <= j for all j >= i for all i >= 1"]),
        ("k^2 >= k for all k", ["k integer"], ["k^2 >= k for all k integer"]),
        ("f(y) >= f(x) for all y", F, None),
        ("E(X*abs(Y) | Z) == 𝔼[X*|Y| | Z]", RANDOM, ["E[X*abs(Y) | Z] == E[X*abs(Y) | Z]"]),
        ("E[X | Y, Z] == E[E[X | Y] | Z]", RANDOM, None),
        ("Var[X] >= 0", RANDOM, ["E[(X - E[X])^2] >= 0"]),
        ("Var[g] >= 0", ["g random(n)"], ["E[norm(g - E[g])^2] >= 0"]),
        ("X + Y, Z independent", RANDOM, None),
        ("E[x[i]] == 0", [*VECTORS, "i uniform(1, n)"], ["E[x[i, 1]] == 0"]),
        (
            "i(k + 1) uniform(1, n) for all k >= 0",
            ["i random sequence"],
            ["i(k + 1) uniform(1, n) for all k >= 0"],
        ),
        ("phi(phi(x)) == y", [*VECTORS, "phi(z) := 2*z"], ["2*(2*x) == y"]),
        ("m(X + Y) >= 0", [*RANDOM, "m(z) := E[z^2]"], ["E[(X + Y)^2] >= 0"]),
    ],
)
def test_how_it_is_read(statement, given, read):
    problem = read_problem(statement, given)
    assert links(statement, given) == (read or [statement])
    again = read_problem(show(problem.statement), map(show, problem.givens))
    assert (again.links, again.assumptions) == (problem.links, problem.assumptions)


@pytest.mark.parametrize(
    ("statement", "given", "read"),
    [
        ("E[1, 2] == E[2, 1]", ["E matrix(2, 2)", "X random"], None),
        ("E[1] == grad + Var", ["E matrix(2, 1)"], ["E[1, 1] == grad + Var"]),
        ("smooth*convex == 2 random", [], ["smooth*convex == 2*random"]),
        ("(x + 1) uniform >= 2 for", [], ["(x + 1)*uniform >= 2*for"]),
        ("independent + outcomes > all", ["function, sequence > 0"], None),
    ],
)
def test_the_new_words_stay_usable_as_names(statement, given, read):
    assert links(statement, given) == (read or [statement])


@pytest.mark.parametrize(
    ("statement", "given", "cause"),
    [
        ("c(n - 1) > 0", [], "there is no function c; for a product write c*(…)"),
        ("grad(f, x) == y", CONVEX, "needs the given 'f differentiable'"),
        ("prox(f, 1, x) == y", SMOOTH, "needs the given 'f convex'"),
        ("y subgradient(f, x)", SMOOTH, "needs the given 'f convex'"),
        ("f(z) > 0", [*F, "z matrix(m, 1)"], "z is m×1, where f needs n×1"),
        ("f(z) > 0", F, "z is a number, where f needs n×1"),
        ("f(x, y) > 0", F, "wrong number of arguments"),
        ("x > 0", ["g convex"], "the given 'g function(n)' is missing"),
        ("x in C", VECTORS, "the given 'C convex set(n)' is missing"),
        ("f > 0", F, "f is a function, where a value is needed"),
        ("E[X | c] == 0", RANDOM, "c is not random"),
        ("E[a | b] == 0", [], "'X random' is missing"),
        ("X > 0", [*RANDOM, "X, c independent"], "c is not random"),
        ("E[i] > 0", [*RANDOM, "i uniform(1, X)"], "are not random"),
        ("X > 0", [*RANDOM, "2*X uniform(1, n)"], "only a name or a term of a random sequence"),
        ("a(0) > 0", ["a sequence", "a(0) uniform(1, n)"], "only a name or a term of a random sequence"),
        ("i(0) > 0", ["i random sequence", "i uniform(1, n)"], "only a term of a sequence"),
        ("i(0) > 0", [*RANDOM, "i random sequence", "i(X) uniform(1, n)"], "are not random"),
        ("n > 0", ["i random sequence(2)", "i(0) uniform(1, n)"], "is a number"),
        ("a(k) > 0 for all k", ["a sequence"], "give its range"),
        ("t^2 > 0 for all t > 0", ["t real"], "runs over the integers"),
        ("k > 0 for all k == 1", [], "a range is written"),
        ("k > 0 for all k >= k - 1", [], "a range is written"),
        ("f(x) > 0 for all f", F, "cannot run over it"),
        ("X > outcomes", RANDOM, "cannot be a name"),
        ("f(x) > 0", [*F, "f sequence"], "introduced twice"),
        ("p(1, 2) > 0", ["p(z) := z"], "wrong number of arguments"),
        ("p(1) > 0", ["p(z) := p(z) + 1"], "in terms of itself"),
        ("p(k) > 0", ["p(z) := sum(z*k, k, 1, 3)"], "also an index inside p"),
    ],
)
def test_an_ill_formed_use_gets_its_cause(statement, given, cause):
    with pytest.raises(InputError) as error:
        read_problem(statement, given)
    assert cause in error.value.cause


def test_what_is_assumed_is_listed():
    defaults = read_problem("E[f(g)] >= 0", [*SMOOTH, "g random(n)"]).defaults
    assert {"L >= 0", "n >= 1"} <= {*defaults} and "expectation" in defaults[-1]


def test_a_given_about_random_terms_holds_at_every_outcome():
    assumptions = read_problem("E[X] >= 0", [*RANDOM, "X >= 0", "E[Y] == 1"]).assumptions
    assert [*map(show, assumptions)] == ["X >= 0 for all outcomes", "E[Y] == 1"]


def test_without_random_terms_outcomes_is_a_name_like_any_other():
    assert [*map(show, read_problem("outcomes > 5", ["outcomes > 0"]).assumptions)] == ["outcomes > 0"]


@pytest.mark.parametrize(
    ("statement", "given", "cause"),
    [
        ("V(k) == 0", ["V(t) := k + sum(t*k, k, 1, n)"], "also an index inside V"),
        ("V(k + 1) <= V(k)", ["d := k^2", "V(k) := d"], "also a name inside d"),
        ("V(k + 1) <= V(k)", ["d := k^2", "W(t) := t*d", "V(k) := W(1)"], "also a name inside W"),
        ("B(T + 1) == B(T)", ["B(T) := q^T", "T integer"], "T is an argument"),
    ],
)
def test_an_argument_is_never_confused_with_a_name_that_is_spelled_alike(statement, given, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(statement, given)


def test_an_argument_passes_through_other_abbreviations():
    assert links("V(T + 1) > 0", ["W(T) := 2^(T)", "V(T) := W(T)"]) == ["2^(T + 1) > 0"]


def test_a_range_that_could_be_taken_for_a_real_one_is_said_to_be_of_integers():
    assert read_problem("x^2 >= x for all x >= 0", []).defaults == ("x integer in 'for all'",)
    assert read_problem("x^2 >= x for all x >= 0", ["x integer"]).defaults == ()
    assert read_problem("a(k) >= 0 for all k >= 0", ["a sequence"]).defaults == ()


def test_beside_a_for_all_outcomes_is_no_name():
    with pytest.raises(InputError, match="outcomes cannot be a name"):
        read_problem("outcomes + y^2 > 0 for all y", ["outcomes > 1"])


def test_a_parameter_is_listed_unless_a_given_bounds_it():
    assert "L >= 0" not in read_problem("f(x) >= 0", [*SMOOTH, "L > 0"]).defaults
    assert "n >= 3" in read_problem("E[i] >= 3", ["i uniform(3, n)", "n >= 1"]).defaults
