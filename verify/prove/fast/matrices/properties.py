"""Properties of matrices: symmetric, triangular, invertible, definite."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from verify.language.definedness import in_range
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_spectrum, is_square, shape
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Fact,
    Property,
    Relation,
    Term,
    apply,
    children,
    product,
    subterms,
)
from verify.prove.decompositions import factors, low_rank_parts, multiple, quarters, summands
from verify.prove.effort import Tier
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.matrix_forms import same, shifted_rank_one, spellings, triangular_blocks
from verify.prove.fast.matrices.patterns import eliminations, is_formula
from verify.prove.fast.numbers.goals import at_most
from verify.prove.fast.proof import EVIDENT, Proof
from verify.prove.fast.sums.unfolding import small_size

Route = tuple[str, list[Fact]]  # why the property follows, and from what
PD, PSD = "positive definite", "positive semidefinite"
_WORK = 1_800  # for all the routes to one property
_IMPLIED_BY = {
    "invertible": {PD, "orthogonal"},
    "symmetric": {PD, PSD, "diagonal"},
    PSD: {PD},
    "lower triangular": {"diagonal"},
    "upper triangular": {"diagonal"},
    "has nonnegative entries": {"has positive entries"},
    "has real eigenvalues": {PD, PSD, "symmetric", "diagonal", "lower triangular", "upper triangular"},
}


def _by_routes(
    fact: Fact, context: Context, routes: Callable[[Term, Context], Iterator[Route]]
) -> Proof | None:
    assert isinstance(fact, Property)
    with at_most(context.search, _WORK):
        for spelling in spellings(fact.term, context):
            if spelling != fact.term and not context.prove(Relation("==", fact.term, spelling), Tier.QUICK):
                continue
            for reason, facts in routes(spelling, context):
                if proof := context.prove_all(facts):
                    other = "" if spelling == fact.term else f"it equals {context.show(spelling)}, "
                    return context.step(fact, other + reason, proof)
    return None


def known_property(fact: Fact, context: Context) -> Proof | None:
    """Equal matrices have the same properties; a definite or orthogonal matrix is invertible, and the
    like."""
    if isinstance(fact, Property) and shape(fact.term):
        for known in list(context.facts):
            if isinstance(known, Property) and known.name in {fact.name, *_IMPLIED_BY.get(fact.name, ())}:
                mirrored = fact.name in ("invertible", "has real eigenvalues")
                if any(same(known.term, term, context) for term in (fact.term, fact.term.T)[: 1 + mirrored]):
                    return EVIDENT
    return None


def defining_sides(fact: Fact) -> tuple[Term, Term] | None:
    if not (isinstance(fact, Property) and shape(fact.term)):
        return None
    matrix = fact.term
    return {
        "symmetric": (matrix, matrix.T),
        "skew-symmetric": (matrix, -matrix.T),
        "orthogonal": (matrix.T * matrix, apply("I", dimensions(matrix)[1])),
        "diagonal": (matrix, apply("diagonal", matrix)),
        "lower triangular": (matrix, apply("tril", matrix)),
        "upper triangular": (matrix.T, apply("tril", matrix.T)),
    }.get(fact.name)


def defining_equation(fact: Fact, context: Context) -> Proof | None:
    """Symmetric means A == A^T, orthogonal A^T*A == I, lower triangular A == tril(A), and so on."""
    if (pair := defining_sides(fact)) and (proof := context.prove(Relation("==", *pair))):
        return Proof(f"{context.show(fact)}: by its definition", (proof,))
    return None


def invertible(fact: Fact, context: Context) -> Proof | None:
    """A square matrix is invertible if it is a product of such, is (block) triangular with an invertible
    diagonal, has a definite symmetric part, has a one-sided inverse, has a determinant that is not 0, or is
    B*(I - A) with B invertible and norm(A) < 1. If A is invertible, so is A + X*Y with I + Y*A^-1*X, and
    [[A, X], [Y, D]] with D - Y*A^-1*X."""
    if isinstance(fact, Property) and fact.name == "invertible":
        return _by_routes(fact, context, _invertible_routes)
    return None


def _invertible_routes(matrix: Term, context: Context) -> Iterator[Route]:
    size = dimensions(matrix)[0]
    if size == ONE:
        yield "it is a number", [Relation("!=", apply("scalar", matrix), ZERO)]
        return
    scale, matrices = factors(matrix)
    if matrices != [matrix] and all(map(is_square, matrices)):
        regular: list[Fact] = [Property(factor, "invertible") for factor in matrices]
        yield "a product of invertible factors", [Relation("!=", scale, ZERO), *regular]
    match matrix:
        case Apply("^", (_, exponent)) if (rational_value(exponent) or 0) < 0:
            yield "an inverse", []
        case Apply("^" | "T", (base, *_)):
            yield "a power or transpose of an invertible matrix", [Property(base, "invertible")]
        case Apply("tril" | "diagonal", (inner,)):
            yield "triangular, with a positive diagonal", [Property(inner, PD)]
            for side in ("lower triangular", "upper triangular"):
                triangle: list[Fact] = [Property(inner, "invertible"), Property(inner, side)]
                yield "it has the diagonal of an invertible triangular matrix", triangle
    for _, cells in triangular_blocks(matrix, context):
        yield "block triangular", [Property(cells[i][i], "invertible") for i in range(len(cells))]
    for known in list(context.facts):
        if isinstance(known, Property) and known.name in ("invertible", PD, "orthogonal"):
            whole = factors(known.term)[1]
            if len(whole) > 1 and all(map(is_square, whole)) and any(same(f, matrix, context) for f in whole):
                yield f"a square factor of the invertible {context.show(known.term)}", []
        if isinstance(known, Relation) and known.op == "==" and shape(known.left) == (size, size):
            for side_of, other in ((known.left, known.right), (known.right, known.left)):
                whole = factors(side_of)[1]
                if (
                    len(whole) > 1
                    and all(map(is_square, whole))
                    and any(same(f, matrix, context) for f in whole)
                ):
                    yield f"a square factor in {context.show(known)}", [Property(other, "invertible")]
    if any(
        isinstance(part, Apply) and part.op in ("tril", "diagonal") for part in subterms(matrix)
    ) or _has_formula(matrix, context):
        yield from _triangular_routes(matrix, context)
    if four := quarters(matrix):
        for a, x, y, d in (four, four[::-1]):
            yield (
                "by a Schur complement",
                [Property(a, "invertible"), Property(d - y * a**-1 * x, "invertible")],
            )
    for base, x, y in low_rank_parts(matrix):
        small = apply("I", dimensions(y)[0]) + y * (base**-1 * x if factors(base) != (ONE, []) else x)
        # Only a given, or a smaller size, makes this a step forward.
        if dimensions(y)[0] == ONE or context.prove(Property(small, "invertible"), Tier.QUICK):
            yield "by the determinant lemma", [Property(base, "invertible"), Property(small, "invertible")]
    if (
        small_size(size)
        or is_formula(matrix)
        or _mentions(context, "det")
        or shifted_rank_one(matrix, context)
    ):
        yield "its determinant is not 0", [Relation("!=", apply("det", matrix), ZERO)]
    yield "it is positive definite", [Property(matrix, PD)]
    if not context.prove(Property(matrix, "symmetric"), Tier.STANDARD):
        yield "its symmetric part is definite", [Property(matrix + matrix.T, PD)]
    if _mentions(context, "norm") or _mentions(context, "rho"):
        for measure in ("norm", "rho"):
            yield "by the Neumann series", [Relation("<", apply(measure, apply("I", size) - matrix), ONE)]
        terms = [multiple(*piece, size) for piece in summands(matrix)]
        for main, rest in (terms, terms[::-1]) if len(terms) == 2 else ():
            if factors(main)[1]:
                yield "by the Neumann series", [Relation("<", apply("norm", main**-1 * rest), ONE)]


def _has_formula(matrix: Term, context: Context) -> bool:
    triangular = any(
        isinstance(f, Property) and f.name.endswith(("triangular", "diagonal")) for f in context.facts
    )
    return triangular or any(getattr(part, "op", "") == "matrix" for part in subterms(matrix))


def _mentions(context: Context, op: str) -> bool:
    return any(isinstance(term, Apply) and term.op == op for term in context.defined)


def _triangular_routes(matrix: Term, context: Context) -> Iterator[Route]:
    for side in ("lower triangular", "upper triangular"):
        if context.prove(Property(matrix, side)):
            index = context.fresh("i", matrix)
            inside = context.assume(*in_range(index, ONE, dimensions(matrix)[0]))
            entry = apply("entry", matrix, index, index)
            if inside.prove(Relation("!=", entry, ZERO)):
                yield f"{side}, with no 0 on its diagonal", []
            return


def definite(fact: Fact, context: Context) -> Proof | None:
    """Sums and non-negative multiples of semidefinite matrices, and X^T*A*X for a semidefinite A, are
    semidefinite; with a definite summand, or if invertible, they are definite. So is a symmetric matrix by
    its least eigenvalue, a projection, a product of two that commute, and a block matrix by its Schur
    complement, and the other way round. Inversion reverses the order of definite matrices."""
    if isinstance(fact, Property) and fact.name in (PD, PSD):
        return _by_routes(fact, context, lambda term, _: _definite_routes(term, fact.name, context))
    return None


def _definite_routes(matrix: Term, name: str, context: Context) -> Iterator[Route]:
    size, op = dimensions(matrix)[0], ">" if name == PD else ">="
    if size == ONE:
        yield "it is a number", [Relation(op, apply("scalar", matrix), ZERO)]
        return
    pieces = summands(matrix)
    if len(pieces) > 1 and all(context.sign(scale) != {-1} for scale, _ in pieces):
        terms = [multiple(scale, matrices, size) for scale, matrices in pieces]
        for strict in range(len(terms) if name == PD else 1):
            kinds = [name if place == strict else PSD for place in range(len(terms))]
            yield "a sum of semidefinite matrices", list(map(Property, terms, kinds))
    scale, matrices = factors(matrix)
    if scale != ONE or not matrices:
        rest: list[Fact] = [Property(product(matrices), name)] if matrices else []
        yield "a multiple of such a matrix", [Relation(op, scale, ZERO), *rest]
        if not matrices or context.sign(scale) == {-1}:
            return
    for cut in range(len(matrices) // 2, 0, -1) if scale == ONE else ():
        left, middle, right = product(matrices[:cut]), matrices[cut:-cut], product(matrices[-cut:])
        if same(left.T, right, context):
            if name == PSD:
                yield "of the form X^T*A*X", [Property(product(middle), PSD)] if middle else []
            elif is_square(right):
                core: list[Fact] = [Property(product(middle), PD)] if middle else []
                yield "of the form X^T*A*X, with X invertible", [*core, Property(right, "invertible")]
            break
    match matrix:
        case Apply("^", (base, exponent)):
            yield (
                "a power of such a matrix",
                [Property(base, PD if (rational_value(exponent) or -1) < 0 else name)],
            )
        case Apply("T" | "diagonal", (inner,)):
            yield "the transpose or diagonal of such a matrix", [Property(inner, name)]
        case Apply("zeros") if name == PSD:
            yield "it is 0", []
    if scale == ONE and len(matrices) == 2 and all(map(is_square, matrices)):
        both: list[Fact] = [Property(factor, name) for factor in matrices]
        yield "a product of such matrices that commute", [Relation("==", matrix, matrix.T), *both]
    if name == PSD and same(matrix.T * matrix, matrix, context):
        yield "an orthogonal projection", []
    yield from _complement_routes(matrix, name, context)
    yield from _elimination_routes(matrix, context)
    if name == PD and context.prove(Property(matrix, "invertible"), Tier.QUICK):
        yield "semidefinite and invertible", [Property(matrix, PSD)]
    if (
        shifted_rank_one(matrix, context)
        or _mentions(context, "lambda_min")
        or _mentions(context, "lambda_max")
        or _mentions(context, "norm")
        or is_formula(matrix)
    ):
        least = Relation(op, apply("lambda_min", matrix), ZERO)
        yield "symmetric, by its least eigenvalue", [Property(matrix, "symmetric"), least]


def _complement_routes(matrix: Term, name: str, context: Context) -> Iterator[Route]:
    size = dimensions(matrix)[0]
    if (four := quarters(matrix)) and not small_size(size):
        for a, x, y, d in (four, four[::-1]):
            symmetric = Relation("==", y, x.T)
            yield "by a Schur complement", [symmetric, Property(a, PD), Property(d - y * a**-1 * x, name)]
    for known in list(context.facts):
        if isinstance(known, Property) and known.name in (PD, name) and (four := quarters(known.term)):
            for a, x, y, d in (four, four[::-1]):
                if same(a, matrix, context):
                    yield f"a diagonal block of {context.show(known.term)}", []
                elif shape(d) == shape(matrix):
                    complement = Relation("==", matrix, d - y * a**-1 * x)
                    yield f"a Schur complement in {context.show(known.term)}", [complement]
    if len(pieces := summands(matrix)) == 2:
        for (a, first), (b, second) in (pieces, pieces[::-1]):
            if not context.sign(b) <= {-1, 0}:
                continue
            larger = multiple(a, first, size)
            if len(second) == 2 and not is_square(x := second[0]) and same(x.T, second[1], context):
                small = apply("I", dimensions(x)[1]) + b * (x.T * larger**-1 * x)
                if dimensions(x)[1] == ONE or context.prove(Property(small, name), Tier.QUICK):
                    yield "by its two Schur complements", [Property(larger, PD), Property(small, name)]
            inverted = [
                m for m in (*first, *second) if isinstance(m, Apply) and m.op == "^" and m.args[1] == -ONE
            ]
            if inverted and inverted == [*first, *second] and max(len(first), len(second)) == 1:
                low, high = (
                    multiple(1 / scale, [children(m)[0] for m in matrices], size)
                    for scale, matrices in ((a, first), (-b, second))
                )
                yield "inversion reverses the order", [Property(low, PD), Property(high - low, name)]


def _elimination_routes(matrix: Term, context: Context) -> Iterator[Route]:
    """Elimination keeps the leading (or trailing) minors, which are then products of the pivots."""
    for step, side, other in eliminations(matrix, context):
        index = context.fresh("i", matrix)
        size = dimensions(matrix)[0]
        pivot = Relation(">", apply("entry", step * matrix, index, index), ZERO)
        if context.assume(*in_range(index, ONE, size)).prove(pivot, Tier.STANDARD):
            unit = Relation("==", apply("diagonal", step), apply("I", size))
            shapes = [Property(matrix, "symmetric"), Property(step, side), Property(step * matrix, other)]
            yield "elimination leaves positive pivots", [unit, *shapes]


def real_eigenvalues(fact: Fact, context: Context) -> Proof | None:
    """The eigenvalues are real for a symmetric or triangular matrix, for a*I + u*v^T, for a semidefinite
    matrix times a symmetric one, and for shifts, multiples and powers of a matrix whose eigenvalues are
    real."""
    if isinstance(fact, Property) and fact.name == "has real eigenvalues":
        return _by_routes(fact, context, _real_routes)
    return None


def _real_routes(matrix: Term, context: Context) -> Iterator[Route]:
    def real(term: Term) -> list[Fact]:
        return [Property(term, "has real eigenvalues")]

    yield "it is symmetric", [Property(matrix, "symmetric")]
    if found := shifted_rank_one(matrix, context):
        shift, u, v = found
        yield (
            "a shifted rank-one matrix",
            [Relation("==", matrix, shift * apply("I", dimensions(u)[0]) + u * v.T)],
        )
    rest = [matrices for _, matrices in summands(matrix) if matrices]
    if len(rest) == 1 and product(rest[0]) != matrix:
        yield "a shifted multiple of such a matrix", real(product(rest[0]))
    match factors(matrix)[1]:
        case [Apply("^" | "T", (base, *_))]:
            yield "a power or transpose of such a matrix", real(base)
        case [left, right] if is_square(left):
            for first, second in ((left, right), (right, left)):
                yield "semidefinite times symmetric", [Property(first, PSD), Property(second, "symmetric")]
    for known in list(context.facts):
        if isinstance(known, Relation) and known.op == "==" and is_spectrum(known.left):
            pair = [side.args[0] for side in (known.left, known.right) if isinstance(side, Apply)]
            for this, other in (pair, pair[::-1]):
                if same(this, matrix, context):
                    yield f"it has the eigenvalues of {context.show(other)}", real(other)
    for side in ("lower triangular", "upper triangular"):
        yield "it is triangular", [Property(matrix, side)]
