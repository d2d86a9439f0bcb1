"""Why a matrix is invertible."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import ONE, Apply, Fact, Property, Term, apply, product, subterms
from verify.prove.context import Tier
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.matrix_algebra.decompositions import (
    factors,
    low_rank_parts,
    multiple,
    quarters,
    summands,
)
from verify.prove.witnesses.matrix_algebra.inverting import guessed_inverse
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    LOWER,
    PD,
    UPPER,
    Route,
    are_equal,
    by_routes,
    has_formula,
    is_known,
    is_spoken_of,
    known_with,
    route,
)
from verify.prove.witnesses.matrix_algebra.triangle_laws import triangular_sides
from verify.prove.witnesses.proving import Ground

# Among the conclusions of `invertible-factors` and of `invertible-blocks`: they come after the equations.
_RIGHT_FACTOR, _LEFT_FACTOR = 2, 3
_PIVOT_FIRST, _PIVOT_LAST = 2, 5
_SMALL = 5  # up to this size, the determinant is written out


def by_structure(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name == INVERTIBLE:
        return by_routes(fact, ground, _structural_routes) or by_routes(
            fact, ground, _as_factor, respelled=False
        )
    return None


def by_estimate(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name == INVERTIBLE:
        return by_routes(fact, ground, _estimating_routes, respelled=False)
    return None


def _structural_routes(matrix: Term, ground: Ground) -> Iterator[Route]:
    if known := is_known(matrix, ground, PD):
        yield route("invertible-definite", A=known)
    if is_known(matrix, ground, "orthogonal"):
        yield route("right-inverse", 1, A=matrix, B=matrix.T)
    if known := is_known(matrix.T, ground, INVERTIBLE):
        yield route("invertible-transpose", A=known)
    if known := is_known(-matrix, ground, INVERTIBLE, PD):
        yield route("invertible-multiple", a=-ONE, A=known)
    scale, matrices = factors(matrix)
    match matrix:
        case Apply("T", (inner,)):
            yield route("invertible-transpose", A=inner)
            return
        case Apply("^", (base, exponent)):
            yield route("invertible-power", A=base, k=exponent)
            return
        case Apply("diagonal", (inner,)):
            yield from _diagonal_routes(inner, ground)
            return
    if matrices and matrices != [matrix] and all(map(is_square, matrices)):
        if scale != ONE:
            yield route("invertible-multiple", a=scale, A=product(matrices))
        elif len(matrices) > 1:
            yield route("invertible-product", A=product(matrices[:-1]), B=matrices[-1])
        else:
            yield route("invertible-multiple", a=ONE, A=matrices[0])
        return
    if guess := guessed_inverse(matrix, ground):
        yield route("right-inverse", 1, A=matrix, B=guess)
    if LOWER in (shapes := triangular_sides(matrix, ground)):
        yield route("invertible-triangle", A=matrix)
    elif UPPER in shapes:
        yield route("invertible-transpose", A=matrix.T)


def _diagonal_routes(inner: Term, ground: Ground) -> Iterator[Route]:
    whole = apply("diagonal", inner)
    if is_known(inner, ground, PD):
        yield route("invertible-definite", A=whole)
    if is_known(inner, ground, INVERTIBLE):
        shapes = triangular_sides(inner, ground)
        if shapes:
            yield route("invertible-diagonal", A=inner if LOWER in shapes else inner.T)
    for known in known_with(ground, INVERTIBLE):
        is_lower = LOWER in triangular_sides(known.term, ground)
        if is_lower and are_equal(apply("diagonal", known.term), whole, ground):
            yield route("invertible-diagonal", A=known.term)


def _as_factor(matrix: Term, ground: Ground) -> Iterator[Route]:
    """Of a product that is known to be invertible, or is one side of a known equation."""
    wholes = [fact.term for fact in known_with(ground, INVERTIBLE, PD, "orthogonal")]
    wholes += [side for line in ground.known if is_equation(line) for side in sides(line.fact)]
    for whole in wholes:
        scale, matrices = factors(whole) if shape(whole) == shape(matrix) else (ONE, [])
        if len(matrices) < 2 or not all(map(is_square, matrices)):
            continue
        for place, factor in enumerate(matrices):
            if not are_equal(factor, matrix, ground):
                continue
            before, after = matrices[:place], matrices[place + 1 :]
            size = dimensions(matrix)[0]
            if before and after:
                left = multiple(scale, [*before, factor], size)
                yield route("invertible-factors", _LEFT_FACTOR, A=left, B=product(after))
            if before:
                yield route("invertible-factors", _RIGHT_FACTOR, A=multiple(scale, before, size), B=factor)
            else:
                yield route("invertible-factors", _LEFT_FACTOR, A=factor, B=multiple(scale, after, size))


def _estimating_routes(matrix: Term, ground: Ground) -> Iterator[Route]:
    size = dimensions(matrix)[0]
    if size == ONE:
        return
    is_small = 0 < (rational_value(size) or 0) <= _SMALL
    if isinstance(matrix, Apply) and matrix.op == "diagonal":
        yield route("nonzero-diagonal", A=matrix.args[0])
    elif has_formula(matrix):
        yield route("invertible-triangle", A=matrix)
        if ground.prove(Property(matrix, UPPER)):
            yield route("invertible-transpose", A=matrix.T)
    if (four := quarters(matrix)) and not is_small:
        a, x, y, d = four
        yield route("invertible-blocks", _PIVOT_FIRST, A=a, X=x, Y=y, D=d)
        yield route("invertible-blocks", _PIVOT_LAST, A=d, X=y, Y=x, D=a)
    for base, x, y in low_rank_parts(matrix):
        small = apply("I", dimensions(y)[0]) + y * base**-1 * x
        # Only a smaller size, what is known, or a single product makes this a step forward.
        if dimensions(y)[0] == ONE or _is_plain(small, base, ground):
            yield route("invertible-update", A=base, X=x, Y=y)
    for known in known_with(ground, PD):
        if (four := quarters(known.term)) and any(are_equal(four[k], matrix, ground) for k in (0, 3)):
            yield route("invertible-definite", A=matrix)
    if is_small or is_spoken_of(ground, "det"):
        yield route("invertible-determinant", A=matrix)
    if ground.prove(Property(matrix, "symmetric"), Tier.STANDARD if has_formula(matrix) else Tier.QUICK):
        yield route("invertible-definite", A=matrix)
    else:
        yield route("invertible-symmetric-part", A=matrix)
    if is_spoken_of(ground, "norm", "rho"):
        yield from _neumann_routes(matrix)
        yield from _as_factor_near_identity(matrix, ground)
    if has_formula(matrix):
        yield route("invertible-determinant", A=matrix)


def _is_plain(small: Term, base: Term, ground: Ground) -> bool:
    candidates = [fact for fact in known_with(ground, INVERTIBLE, PD) if shape(fact.term) == shape(small)]
    if not (candidates and ground.prove(Property(base, INVERTIBLE), Tier.QUICK)):
        return False
    return bool(is_known(small, ground, INVERTIBLE, PD)) or len(ground.matrix(small)[0].words) == 1


def _as_factor_near_identity(matrix: Term, ground: Ground) -> Iterator[Route]:
    """Of the product in a known bound on norm(I - w*A) or rho(I - B*A)."""
    identity = apply("I", size := dimensions(matrix)[0])
    for part in subterms(*(side for line in ground.known for side in sides(line.fact)), under_binders=False):
        match part:
            case Apply("norm" | "rho", (Apply("-", pair),)) if identity in pair:
                scale, matrices = factors(pair[pair[0] == identity])
                if matrices == [matrix] and scale != ONE:
                    yield route("invertible-factors", _RIGHT_FACTOR, A=scale * identity, B=matrix)
                elif len(matrices) > 1 and matrices[-1] == matrix:
                    left = multiple(scale, matrices[:-1], size)
                    yield route("invertible-factors", _RIGHT_FACTOR, A=left, B=matrix)
                elif len(matrices) > 1 and matrices[0] == matrix:
                    right = multiple(scale, matrices[1:], size)
                    yield route("invertible-factors", _LEFT_FACTOR, A=matrix, B=right)


def _neumann_routes(matrix: Term) -> Iterator[Route]:
    size = dimensions(matrix)[0]
    identity = apply("I", size)
    match matrix:
        case Apply("-", (first, second)) if first == identity:
            yield route("neumann-series", A=second)
            return
    yield route("neumann-series", A=identity - matrix)
    terms = [multiple(*piece, size) for piece in summands(matrix)]
    for main, rest in (terms, terms[::-1]) if len(terms) == 2 and identity not in terms else ():
        yield route("invertible-update", A=main, X=rest, Y=identity)
        yield route("invertible-update", A=main, X=identity, Y=rest)
