"""Determinants and eigenvalues of matrices of any size, from a formula for their entries."""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.definedness import in_range
from verify.language.shapes import dimensions, is_spectrum, shape
from verify.language.substitution import substitute
from verify.language.tree import (
    FLIPPED,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Property,
    Relation,
    Term,
    apply,
    children,
    number,
    subterms,
)
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.patterns import close, is_formula, may_be_triangular, pattern, sampled
from verify.prove.fast.proof import Proof, joined

_WORK = 800


def _readings(fact: Fact) -> Iterator[tuple[str, Term, str, Term]]:
    """As `function(matrix) op value`, where no matrix is under a spectral function in the value."""
    if isinstance(fact, Relation):
        for side, op, value in ((fact.left, fact.op, fact.right), (fact.right, FLIPPED[fact.op], fact.left)):
            if isinstance(side, Apply) and _is_spectral(side) and not any(map(_is_spectral, subterms(value))):
                yield side.op, side.args[0], op, value


def _is_spectral(term: Term) -> bool:
    return isinstance(term, Apply) and term.op in ("norm", "rho", "lambda_max", "lambda_min", "det")


def _any_row(matrix: Term, value: Term, context: Context) -> tuple[Name, Context]:
    index = context.fresh("i", matrix, value)
    return index, context.assume(*in_range(index, ONE, dimensions(matrix)[0]))


def diagonal_product(matrix: Term, context: Context) -> Term:
    index = context.fresh("i", matrix)
    return Binder("prod", (index.name,), apply("entry", matrix, index, index), (ONE, dimensions(matrix)[0]))


def _triangular(matrix: Term, context: Context) -> Proof | None:
    proofs = (context.prove(Property(matrix, side)) for side in may_be_triangular(matrix, context))
    return next(filter(None, proofs), None)


def triangular_spectrum(fact: Fact, context: Context) -> Proof | None:
    """The eigenvalues of a triangular matrix are its diagonal entries; its determinant is their product."""
    if isinstance(fact, Relation) and fact.op == "==" and is_spectrum(fact.left):
        left, right = children(fact.left)[0], children(fact.right)[0]
        one = _triangular(left, context) if shape(left) == shape(right) else None
        two = one and _triangular(right, context)
        equal = two and context.prove(Relation("==", apply("diagonal", left), apply("diagonal", right)))
        if one and two and equal:
            return context.step(fact, "triangular matrices with one diagonal", one, two, equal)
    for function, matrix, op, value in _readings(fact):
        if function != "norm" and op == "==" and (triangle := _triangular(matrix, context)):
            proof = _read_off(function, matrix, value, context)
            return proof and context.step(fact, "read off the diagonal", triangle, proof)
    return None


def _read_off(function: str, matrix: Term, value: Term, context: Context) -> Proof | None:
    if function == "det":
        return context.prove(Relation("==", diagonal_product(matrix, context), value))
    index, inside = _any_row(matrix, value, context)
    entries = [apply("entry", matrix, place, place) for place in (index, ONE, dimensions(matrix)[0])]
    each, *ends = [apply("abs", entry) for entry in entries] if function == "rho" else entries
    reached = next(filter(None, (context.prove(Relation("==", end, value)) for end in ends)), None)
    bound = reached and inside.prove(Relation(">=" if function == "lambda_min" else "<=", each, value))
    return reached and bound and joined(reached, bound)


def continuant(fact: Fact, context: Context) -> Proof | None:
    """The leading minors of a tridiagonal matrix obey d(k) == A[k, k]*d(k - 1) - A[k, k - 1]*A[k - 1,
    k]*d(k - 2), with d(0) == 1 and d(1) == A[1, 1]; they are the only sequence that does."""
    for function, matrix, op, value in _readings(fact):
        size = dimensions(matrix)[0]
        if (function, op) != ("det", "==") or not isinstance(size, Name) or any(map(shape, subterms(value))):
            continue
        cells = pattern(matrix, context)
        if not cells or any(
            cell for i, row in enumerate(cells) for j, cell in enumerate(row) if abs(i - j) > 1
        ):
            continue
        if proof := _recurrence(matrix, size, value, context):
            return context.step(fact, "tridiagonal, by the recurrence of its leading minors", proof)
    return None


def _recurrence(matrix: Term, size: Name, value: Term, context: Context) -> Proof | None:
    def at(row: Term, column: Term) -> Term:
        return apply("entry", matrix, row, column)

    def minor(order: Term) -> Term:
        return substitute(value, {size.name: order})

    k, j = context.fresh("k", matrix, value), context.fresh("j", matrix, value)
    later = context.assume(*in_range(k, number(2), size))
    far = later.assume(*in_range(j, ONE, k - 2))
    step = at(k, k) * minor(k - 1) - at(k, k - 1) * at(k - 1, k) * minor(k - 2)
    goals = [(context, minor(ZERO), ONE), (context, minor(ONE), at(ONE, ONE)), (later, minor(k), step)]
    proofs = []
    for where, left, right in [*goals, (far, at(k, j), ZERO), (far, at(j, k), ZERO)]:
        if not (proof := where.prove(Relation("==", left, right), work=_WORK)):
            return None
        proofs.append(proof)
    return joined(*proofs)


def _seems_out_of_reach(function: str, matrix: Term, value: Term, context: Context) -> bool:
    cells, bound = pattern(matrix, context), sampled(value, context, matrix)
    if not cells or bound is None:
        return False
    sums = [sum(map(abs, row)) for row in cells]
    if function in ("rho", "norm"):
        return max(sums) > bound and not close(max(sums), bound)
    sign = 1 if function == "lambda_max" else -1
    centres = [abs(row[i]) if function == "invertible" else row[i] for i, row in enumerate(cells)]
    edge = max(sign * centre + whole - abs(centre) for centre, whole in zip(centres, sums, strict=True))
    return edge > sign * bound and not close(edge, sign * bound)


def row_sums(fact: Fact, context: Context) -> Proof | None:
    """Each eigenvalue is within the sum of abs(A[i, j]) over j != i of some A[i, i] (Gershgorin); so a
    matrix whose diagonal exceeds these sums is invertible. The norm is at most any common bound on the
    absolute sums of the rows and columns (Schur)."""
    claims = list(_readings(fact))
    if isinstance(fact, Property) and fact.name == "invertible":
        claims = [("invertible", fact.term, ">", ZERO)]
    for function, matrix, op, value in claims:
        wanted = ">" if function in ("lambda_min", "invertible") else "<"
        if function == "det" or wanted not in op or not is_formula(matrix):
            continue
        if _seems_out_of_reach(function, matrix, value, context):
            continue
        proofs = []
        for side in (matrix, matrix.T) if function == "norm" else (matrix,):
            i, inside = _any_row(side, value, context)
            j = inside.fresh("j", side, value)
            centre, whole = apply("entry", side, i, i), apply("abs", apply("entry", side, i, j))
            whole = Binder("sum", (j.name,), whole, (ONE, dimensions(side)[1]))
            radius = whole - apply("abs", centre)
            edges = {
                "lambda_max": centre + radius,
                "lambda_min": centre - radius,
                "invertible": apply("abs", centre) - radius,
            }
            if not (proof := inside.prove(Relation(op, edges.get(function, whole), value), work=_WORK)):
                return None
            proofs.append(proof)
        reason = "the sums of its rows and columns" if function == "norm" else "Gershgorin's discs"
        return context.step(fact, f"by {reason}", *proofs)
    return None
