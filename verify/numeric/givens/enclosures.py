"""Points that certainly exist and meet the givens, though they cannot be written down: each lies in balls."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, permutations

from flint import acb, arb, arb_mat, fmpq, fmpq_mat

from verify.language.fact_terms import names_in, sides
from verify.language.problem import Problem, Variable
from verify.language.term_parts import op_of
from verify.language.tree import Apply, Fact, Relation, Term, subterms
from verify.numeric import spectra
from verify.numeric.arithmetic import Undefined, Unsure, Value, rows_of
from verify.numeric.evaluate import Budget, Point
from verify.numeric.facts import QUICK, FullEvaluation, admits
from verify.numeric.givens.solving import compares_numbers
from verify.numeric.process_state import precision
from verify.numeric.random_numbers import Style
from verify.numeric.sampling import Draw, Sampler

_DRAWS = 12
_WORK = 400_000
_NARROWINGS = 400
_SIZES = [fmpq(k, 7) for k in range(1, 29)] + [fmpq(3, 2) ** k for k in range(-30, 50, 2)]
_GRID = sorted({*_SIZES, *(-size for size in _SIZES)})
_DIMENSIONS = (None, None, 3, 3, 4, 5, 6, 8, 10, 12)  # None leaves the size to the givens
_STYLES: tuple[Style, ...] = ("high", "simple")
_POINT_WORK = 60_000


def enclosed_points(problem: Problem) -> Iterator[Point]:
    """By changes of sign, and from the algebraic models of z3."""
    from verify.numeric.givens.models import leads

    yield from _by_changes_of_sign(problem)
    for point in leads(problem, against_claim=False, certain=True):
        yield point
        yield from leads(problem, against_claim=True, certain=True)


def _by_changes_of_sign(problem: Problem) -> Iterator[Point]:
    """Draw a point for the other givens, then move one real variable for each equation in turn."""
    equations = _triangular(problem)
    others = tuple(fact for fact in problem.assumptions if fact not in [eq for eq, _ in equations])
    sampler, budget = Sampler(replace(problem, assumptions=others)), Budget(_WORK)
    for number in range(_DRAWS if equations else 0):
        if (drawn := sampler.draw(Draw("simple", number % 3, number), budget)) is None:
            continue
        point = dict(drawn)
        for equation, name in equations:
            if (root := _root(equation, name, point, number, budget)) is None:
                break
            point[name] = root
        else:
            if admits(others, point, budget):
                yield point


def _triangular(problem: Problem) -> list[tuple[Relation, str]]:
    """Equations between numbers, each with a real variable that no earlier one has."""
    reals = [v.name for v in problem.variables if not (v.integer or v.shape)]
    sizes = {name for v in problem.variables for size in v.shape or () for name in size.names}
    waiting = [
        f for f in problem.assumptions if isinstance(f, Relation) and f.op == "==" and compares_numbers(f)
    ]
    ordered: list[tuple[Relation, str]] = []
    while own := [
        (equation, name)
        for name in reals
        for equation in waiting
        if name not in sizes and [other for other in waiting if name in names_in(other)] == [equation]
    ]:
        ordered.insert(0, own[0])
        waiting.remove(own[0][0])
    return ordered


def _root(equation: Relation, name: str, point: Point, choice: int, budget: Budget) -> Value | None:
    """A ball that holds a solution, by the intermediate value theorem.

    The evaluator gives a value on a ball only where the term is continuous: at a pole or a jump it is unsure.
    """

    def sign(x: Value) -> int | None:
        at = FullEvaluation(QUICK, {**point, name: x}, budget)
        try:
            found = QUICK.sign(at.value(equation.left - equation.right))
        except (Undefined, Unsure):
            return None
        return (found or 0) if at.basis.rigorous else None

    with precision(QUICK.bits):
        signed = [(x, found) for x in _GRID if (found := sign(x))]
        changes = [(low, high, first) for (low, first), (high, last) in pairwise(signed) if first != last]
        if not changes:
            return None
        changes.sort(key=lambda change: abs(change[0]))  # a wave has them everywhere
        low, high, first = changes[choice % len(changes)]
        for _ in range(_NARROWINGS):
            # Two tries, as one may fall on the root itself.
            inner = (QUICK.lift(low + (high - low) * fmpq(k, 11)).mid().fmpq() for k in (5, 6))
            middle, found = next(((x, s) for x in inner if low < x < high and (s := sign(x))), (None, None))
            if middle is None:
                break
            low, high = (middle, high) if found == first else (low, middle)
        ball = QUICK.lift(low).union(QUICK.lift(high))
        return ball if sign(ball) == 0 else None


def eigenvector_points(problem: Problem) -> Iterator[Point]:
    """For a given such as `A*x == rho(A)*x`, where 0 is the only solution that can be written down."""
    for given in problem.assumptions:
        for variable in problem.variables:
            if variable.shape and (eigenvalue := _eigenvalue_in(given, variable.term)):
                others = tuple(fact for fact in problem.assumptions if fact != given)
                yield from _with_eigenvectors(replace(problem, assumptions=others), variable, eigenvalue)


def _eigenvalue_in(given: Fact, vector: Term) -> Apply | None:
    for image, multiple in permutations(sides(given)) if op_of(given) == "==" else ():
        match image:
            case Apply("*", (matrix, last)) if last == vector and vector not in subterms(matrix):
                for measure in ("rho", "lambda_max", "lambda_min"):
                    value = Apply(measure, (matrix,))
                    if multiple in (value * vector, vector * value):
                        return value
    return None


def _with_eigenvectors(problem: Problem, variable: Variable, eigenvalue: Apply) -> Iterator[Point]:
    name, sizes = variable.name, variable.term.names - {variable.name}
    sampler = Sampler(problem, fixed=sizes)
    for number, size in enumerate(_DIMENSIONS):
        budget, preferred = Budget(_POINT_WORK), dict.fromkeys(sizes, fmpq(size)) if size else {}
        drawn = sampler.draw(Draw(_STYLES[number % len(_STYLES)], 1 + number % 3, number, preferred), budget)
        if drawn is None or drawn[name].ncols() != 1:
            continue
        if (vector := _eigenvector(eigenvalue, FullEvaluation(QUICK, drawn, budget))) is not None:
            point = {**drawn, name: vector}
            if admits(problem.assumptions, point, budget):
                yield point


@precision(QUICK.bits)
def _eigenvector(eigenvalue: Apply, at: FullEvaluation) -> arb_mat | None:
    try:
        matrix, value = at.value(eigenvalue.args[0]), QUICK.lift(at.value(eigenvalue))
    except (Undefined, Unsure):
        return None
    if not at.basis.rigorous or type(matrix) is not fmpq_mat:
        return None
    if eigenvalue.op == "rho" and not _radius_is_eigenvalue(matrix, value):
        return None
    return _null_vector(arb_mat(matrix) - value * arb_mat(at.identity(matrix.nrows())))


def _radius_is_eigenvalue(matrix: fmpq_mat, radius: arb) -> bool:
    roots = [acb(QUICK.lift(x), QUICK.lift(y)) for x, y, _ in spectra.eigenvalues(QUICK, matrix)]
    return all(root.imag.is_zero() and root.real >= 0 for root in roots if abs(root).overlaps(radius))


def _null_vector(singular: arb_mat) -> arb_mat | None:
    """Put x[k] == 1 for the k-th equation. If that leaves one solution, the other equations are independent,
    so the k-th follows from them."""
    rows, size = rows_of(singular), singular.nrows()
    for k in reversed(range(size)):
        unit = [int(j == k) for j in range(size)]
        solution = arb_mat([*rows[:k], unit, *rows[k + 1 :]]).solve(arb_mat(size, 1, unit), nonstop=True)
        if all(entry.is_finite() for entry in solution.entries()):
            return solution
    return None
