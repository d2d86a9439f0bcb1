"""Points for a given such as `A*x == rho(A)*x`, where 0 is the only solution that can be written down."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from flint import acb, arb, arb_mat, fmpq, fmpq_mat

from verify.language.fact_terms import sides
from verify.language.problem import Problem, Variable
from verify.language.tree import Apply, Fact, Relation, Term, subterms
from verify.numeric import spectra
from verify.numeric.arithmetic import Undefined, Unsure
from verify.numeric.endless import FullEvaluation
from verify.numeric.evaluate import Budget, Point, rows_of
from verify.numeric.facts import QUICK, admits
from verify.numeric.process_state import precision
from verify.numeric.random_numbers import Style
from verify.numeric.sampling import Draw, Sampler

_SIZES = (None, None, 3, 3, 4, 5, 6, 8, 10, 12)  # None leaves the size to the givens
_STYLES: tuple[Style, ...] = ("high", "simple")
_WORK = 60_000  # at one point


def eigenvector_points(problem: Problem) -> Iterator[Point]:
    """Each certainly meets the givens, with an eigenvector that is known only to lie in some balls."""
    for given in problem.assumptions:
        for variable in problem.variables:
            if variable.shape and (eigenvalue := _eigenvalue_in(given, variable.term)):
                others = tuple(fact for fact in problem.assumptions if fact != given)
                yield from _points(replace(problem, assumptions=others), variable, eigenvalue)


def _eigenvalue_in(given: Fact, vector: Term) -> Apply | None:
    if isinstance(given, Relation) and given.op == "==":
        for image, multiple in (sides(given), sides(given)[::-1]):
            match image:
                case Apply("*", (matrix, last)) if last == vector and vector not in subterms(matrix):
                    for measure in ("rho", "lambda_max", "lambda_min"):
                        value = Apply(measure, (matrix,))
                        if multiple in (value * vector, vector * value):
                            return value
    return None


def _points(problem: Problem, variable: Variable, eigenvalue: Apply) -> Iterator[Point]:
    name, sizes = variable.name, variable.term.names - {variable.name}
    sampler = Sampler(problem, fixed=sizes)
    for number, size in enumerate(_SIZES):
        budget, preferred = Budget(_WORK), dict.fromkeys(sizes, fmpq(size)) if size else {}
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
