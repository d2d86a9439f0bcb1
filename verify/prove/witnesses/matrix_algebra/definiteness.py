"""Why a matrix is positive definite or semidefinite, as far as its spelling tells."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, is_square, shape, zero_like
from verify.language.term_parts import applications, is_a
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Fact,
    Property,
    Relation,
    Term,
    apply,
    block,
    product,
    total,
)
from verify.prove.decompositions import (
    factors,
    identity_beside,
    inverted,
    multiple,
    quarters,
    summands,
)
from verify.prove.effort import Tier
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    PD,
    PSD,
    are_equal,
    by_routes,
    has,
    has_formula,
    is_known,
    is_spoken_of,
    known_with,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import Idea, cite

_PREFIX = {PD: "definite", PSD: "semidefinite"}
_MEASURES = ("lambda_min", "lambda_max", "norm")


def by_structure(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name in _PREFIX:
        return by_routes(fact, ground, lambda matrix, _: _structural_routes(matrix, fact.name, ground))
    return None


def by_spectrum(fact: Fact, ground: Ground) -> Line | None:
    if isinstance(fact, Property) and fact.name in _PREFIX:
        return by_routes(
            fact, ground, lambda matrix, _: _spectral_routes(matrix, fact.name, ground), respelled=False
        )
    return None


def sign_on_diagonal(atom: Term, ground: Ground) -> Iterator[Line]:
    if not (is_a(atom, "entry") and is_square(atom.args[0])):
        return
    matrix, row, column = atom.args
    if not (known_with(ground, PD, PSD) and (on_diagonal := ground.same(row, column))):
        return
    for name, prefix in _PREFIX.items():
        if ground.prove(Property(matrix, name), Tier.QUICK):
            line = ground.theorem(f"{prefix}-entry", A=matrix, i=row)
            yield ground.equals(Relation(">" if name == PD else ">=", atom, ZERO), line, on_diagonal)
            return


def _structural_routes(matrix: Term, name: str, ground: Ground) -> Iterator[Idea]:
    prefix, size = _PREFIX[name], dimensions(matrix)[0]
    identity = apply("I", size)
    if name == PSD and (known := is_known(matrix, ground, PD)):
        yield cite("definite-is-semidefinite", A=known)
    if name == PD and (known := is_known(matrix, ground, PSD)) and is_known(matrix, ground, INVERTIBLE):
        yield cite("semidefinite-is-definite", A=known)
    match matrix:
        case Apply("I"):
            yield (
                cite("definite-identity", a=ONE, n=size)
                if name == PD
                else cite("definite-is-semidefinite", A=matrix)
            )
            return
        case Apply("zeros"):
            yield cite(f"{prefix}-multiple", a=ZERO, A=identity)
            return
        case Apply("diagonal", (inner,)):
            yield cite(f"{prefix}-diagonal", A=inner)
        case Apply("^", (base, exponent)):
            yield cite(f"{prefix}-power", A=base, k=exponent)
            if name == PSD and inverted(matrix):
                yield cite("definite-is-semidefinite", A=matrix)
    if size == ONE:
        yield cite(f"{prefix}-multiple", a=apply("scalar", matrix), A=identity)
        return
    pieces = summands(matrix)
    if len(pieces) > 1:
        yield from _sum_routes(pieces, name, size, ground)
        return
    scale, matrices = factors(matrix)
    if scale != ONE or not matrices:
        yield cite(f"{prefix}-multiple", a=scale, A=multiple(ONE, matrices, size))
    else:
        yield from _product_routes(matrices, name, ground)


def _sum_routes(
    pieces: list[tuple[Term, list[Term]]], name: str, size: Term, ground: Ground
) -> Iterator[Idea]:
    terms = [multiple(*piece, size) for piece in pieces]
    if any(ground.sign(ground.number(scale)[0]).signs == {-1} for scale, _ in pieces):
        yield from _reversed_order(pieces, name, size, ground)
        return
    if name == PSD:
        yield cite("semidefinite-sum", A=total(terms[:-1]), B=terms[-1])
        return
    for place, term in enumerate(terms):
        yield cite("definite-sum", A=term, B=total(terms[:place] + terms[place + 1 :]))


def _reversed_order(
    pieces: list[tuple[Term, list[Term]]], name: str, size: Term, ground: Ground
) -> Iterator[Idea]:
    """a*A^-1 - b*B^-1, where either matrix may be I."""
    inverses = [[inverted(matrix) for matrix in matrices] for _, matrices in pieces]
    if len(pieces) != 2 or not any(inverses) or not all(len(found) <= 1 and all(found) for found in inverses):
        return
    first, second = (
        multiple(1 / scale if scale != ONE else ONE, [*filter(None, found)], size)
        for (scale, _), found in zip(pieces, inverses, strict=True)
    )
    for low, high in ((first, -second), (second, -first)):
        if name == PSD:
            yield cite("inverse-order", A=low, B=high)
        elif has(step := high - low, PD, ground) and has(low, PD, ground):
            [core] = sides(ground.theorem("definite-sum", A=step, B=step * low**-1 * step).fact)
            yield cite("definite-congruence", A=core, X=high**-1)


def _product_routes(matrices: list[Term], name: str, ground: Ground) -> Iterator[Idea]:
    for cut in range(len(matrices) // 2, 0, -1):
        left, middle, right = product(matrices[:cut]), matrices[cut:-cut], product(matrices[-cut:])
        if not are_equal(left.T, right, ground):
            continue
        if middle:
            yield cite(f"{_PREFIX[name]}-congruence", A=product(middle), X=right)
        elif name == PSD:
            yield cite("semidefinite-gram", X=right)
        elif is_square(right) or is_known(product(matrices), ground, INVERTIBLE):
            yield cite("semidefinite-is-definite", A=product(matrices))
        return
    if len(matrices) == 2 and shape(matrices[0]) == shape(matrices[1]):
        if name == PSD:
            yield cite("semidefinite-commuting", A=matrices[0], B=matrices[1])
        elif ground.prove(Property(product(matrices), PSD)):
            yield cite("semidefinite-is-definite", A=product(matrices))


def _spectral_routes(matrix: Term, name: str, ground: Ground) -> Iterator[Idea]:
    if name == PSD and are_equal(matrix.T * matrix, matrix, ground):
        yield cite("semidefinite-gram", X=matrix)
    is_split = quarters(matrix) or _difference(matrix, ground)
    if name == PD and (is_split or ground.prove(Property(matrix, INVERTIBLE), Tier.QUICK)):
        yield cite("semidefinite-is-definite", A=matrix)
    yield from _within_blocks(matrix, name, ground)
    if name == PSD and (four := quarters(matrix)):
        yield from _by_complement(four, ground)
    if name == PSD and (found := _difference(matrix, ground)):
        yield from _completed_square(*found, ground)
    if name == PSD and (has_formula(matrix) or is_known(matrix, ground, "diagonal")):
        yield cite("nonnegative-diagonal", A=matrix)
    words = [word for word in ground.matrix(matrix)[0].words if word]
    is_low_rank = all(any(ground.speller.width(letter) == ONE for letter in word) for word in words)
    is_measured = is_spoken_of(ground, *_MEASURES) or applications([matrix], *_MEASURES)
    if is_low_rank or has_formula(matrix) or is_measured:
        yield cite(f"{_PREFIX[name]}-by-eigenvalue", A=matrix)


def _within_blocks(matrix: Term, name: str, ground: Ground) -> Iterator[Idea]:
    """A diagonal block of a known matrix, and its Schur complement, are congruences of that matrix."""
    for known in known_with(ground, PD, name):
        if not (four := quarters(known.term)):
            continue
        for order in (1, -1):
            a, x, y, d = four[::order]
            if shape(d) != shape(matrix):
                continue
            identity = identity_beside(d)
            if are_equal(d, matrix, ground):
                beside = apply("zeros", *dimensions(x))
            elif ground.prove(Property(a, INVERTIBLE)) and are_equal(d - y * a**-1 * x, matrix, ground):
                beside = -(a**-1 * x)
            else:
                continue
            yield cite(f"{_PREFIX[name]}-congruence", A=known.term, X=block([[beside], [identity]][::order]))


def _by_complement(four: list[Term], ground: Ground) -> Iterator[Idea]:
    """A block matrix is a congruence of a definite pivot's inverse, plus one of its Schur complement."""
    for order in (1, -1):
        pivot, beside, below, other = four[::order]
        if has(pivot, PD, ground):
            row, last = (
                block([cells[::order]])
                for cells in ([pivot, beside], [zero_like(below), identity_beside(other)])
            )
            complement = other - (below if is_a(pivot, "I") else below * pivot**-1) * beside
            yield cite("semidefinite-sum", A=row.T * pivot**-1 * row, B=last.T * complement * last)
            return


def _difference(matrix: Term, ground: Ground) -> tuple[Term, Term] | None:
    """A definite A and a product N, where the matrix is A - N."""
    pieces, size = summands(matrix), dimensions(matrix)[0]
    for whole, (scale, letters) in (pieces, pieces[::-1]) if len(pieces) == 2 else ():
        if len(letters) > 1 and ground.prove(Property(main := multiple(*whole, size), PD), Tier.QUICK):
            return main, multiple(-scale, letters, size)
    return None


def _completed_square(main: Term, taken: Term, ground: Ground) -> Iterator[Idea]:
    """A - N is (I - A^-1*N)^T*A*(I - A^-1*N) + N - N*A^-1*N."""
    rest = ground.matrix(taken - taken * main**-1 * taken)[0]
    if len(rest.words) <= 2:
        outer = apply("I", rest.rows) - main**-1 * taken
        yield cite("semidefinite-sum", A=outer.T * main * outer, B=ground.term(rest))
