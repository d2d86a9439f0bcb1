"""Eigenvalues of a matrix that is given by a formula: tridiagonal ones, and Gershgorin's discs."""

from __future__ import annotations

from verify.kernel.entry_steps import Entries
from verify.kernel.premises import Line
from verify.kernel.refusals import Meter
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_square
from verify.language.substitution import substitute
from verify.language.tree import (
    FLIPPED,
    ONE,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Relation,
    Term,
    number,
    subterms,
)
from verify.prove.context import Tier
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import REAL, has
from verify.prove.witnesses.spectra.matrix_readings import has_formula

_WORK = 1_500


def _is_explicit(matrix: Term) -> bool:
    is_named = any(isinstance(part, MatrixName) for part in subterms(matrix))
    return is_square(matrix) and has_formula(matrix) and not is_named


def toeplitz_bands(matrix: Term, ground: Ground) -> dict[str, Term] | None:
    """A guess at the diagonal a and the band b beside it, where the first rows show nothing else."""
    formula = Entries(Meter()).at
    if not (_is_explicit(matrix) and any(getattr(part, "op", "") == "delta" for part in subterms(matrix))):
        return None
    if any(isinstance(part, Binder) for part in subterms(formula(matrix, ONE, ONE))):
        return None
    a, b, far, a_next, b_next, b_mirrored = (
        ground.number(formula(matrix, number(i), number(j)))[0]
        for i, j in ((1, 1), (1, 2), (1, 3), (2, 2), (2, 3), (2, 1))
    )
    is_banded = not far and a == a_next and b == b_next == b_mirrored
    return {"a": ground.term(a), "b": ground.term(b)} if is_banded else None


def by_discs(fact: Fact, ground: Ground) -> Line | None:
    """Gershgorin's bound at one end of a real spectrum, or at both."""
    if not (compares_numbers(fact) and fact.op not in ("==", "!=")) or ground.quest.depth > 1:
        return None
    for side, op, bound in ((fact.left, fact.op, fact.right), (fact.right, FLIPPED[fact.op], fact.left)):
        match side:
            case Apply("lambda_max" | "lambda_min" | "rho" | "norm" as name, (matrix,)) if _is_explicit(
                matrix
            ):
                if (">" if name == "lambda_min" else "<") in op and has(matrix, REAL, ground):
                    with ground.limited(work=_WORK):
                        lines = _discs(name, matrix, "=" not in op, bound, ground)
                        return ground.having(*lines).prove(fact, Tier.STANDARD)
    return None


def _discs(name: str, matrix: Term, is_strict: bool, bound: Term, ground: Ground) -> list[Line]:
    theorem = "gershgorin-strict" if is_strict else "gershgorin"
    if name == "lambda_min":
        return [ground.theorem(theorem, A=-matrix, r=-bound)]
    ends = [matrix] if name == "lambda_max" else [matrix, -matrix]
    lines = [ground.theorem(theorem, A=end, r=bound) for end in ends]
    return lines if name == "lambda_max" else [*lines, ground.theorem("real-radius", 1, A=matrix)]


def by_minors(fact: Fact, ground: Ground) -> Line | None:
    """A formula in n for a tridiagonal determinant obeys the recurrence of the leading minors."""
    if not (compares_numbers(fact) and fact.op == "=="):
        return None
    for side, value in (sides(fact), sides(fact)[::-1]):
        if not (isinstance(side, Apply) and side.op == "det"):
            continue
        matrix, size = side.args[0], dimensions(side.args[0])[0]
        if isinstance(size, Name) and (bands := toeplitz_bands(matrix, ground)):
            i, j = (ground.fresh(name, value) for name in "ij")
            minors = Binder(
                "matrix", (i.name, j.name), substitute(value, {size.name: i - 2}), (size + 2, ONE)
            )
            line = ground.theorem("continuant", A=matrix, d=minors, **bands)
            return ground.equals(fact, line, ground.need(Relation("==", sides(line.fact)[1], value)))
    return None
