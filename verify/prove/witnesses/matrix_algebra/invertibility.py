"""Why a matrix is invertible."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import as_matrix, compares_numbers
from verify.language.derived_terms import NORMS
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_square, shape
from verify.language.term_parts import is_a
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
from verify.prove.decompositions import (
    factors,
    identity_beside,
    inverted,
    low_rank_parts,
    multiple,
    quarters,
    summands,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.cofactors import is_equation
from verify.prove.witnesses.matrix_algebra.inverting import guessed_inverse
from verify.prove.witnesses.matrix_algebra.property_routes import (
    INVERTIBLE,
    LOWER,
    PD,
    UPPER,
    are_equal,
    by_routes,
    has,
    has_formula,
    is_known,
    is_spoken_of,
    known_with,
    restated,
)
from verify.prove.witnesses.matrix_algebra.triangle_laws import triangular_sides
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import (
    Idea,
    cite,
    concluded,
    known_facts,
    once,
    parts_in,
    turned_round,
)
from verify.prove.witnesses.spectra.matrix_readings import is_explicit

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


def _structural_routes(matrix: Term, ground: Ground) -> Iterator[Idea]:
    if known := is_known(matrix, ground, PD):
        yield cite("invertible-definite", A=known)
    if is_known(matrix, ground, "orthogonal"):
        yield cite("right-inverse", 1, A=matrix, B=matrix.T)
    if known := is_known(matrix.T, ground, INVERTIBLE):
        yield cite("invertible-transpose", A=known)
    if known := is_known(-matrix, ground, INVERTIBLE, PD):
        yield cite("invertible-multiple", a=-ONE, A=known)
    scale, matrices = factors(matrix)
    match matrix:
        case Apply("T", (inner,)):
            yield cite("invertible-transpose", A=inner)
            return
        case Apply("^", (base, exponent)):
            yield cite("invertible-power", A=base, k=exponent)
            return
        case Apply("diagonal", (inner,)):
            yield from _diagonal_routes(inner, ground)
            return
    if matrices and matrices != [matrix] and all(map(is_square, matrices)):
        if scale != ONE:
            yield cite("invertible-multiple", a=scale, A=product(matrices))
        elif len(matrices) > 1:
            yield cite("invertible-product", A=product(matrices[:-1]), B=matrices[-1])
        else:
            yield cite("invertible-multiple", a=ONE, A=matrices[0])
        return
    if guess := guessed_inverse(matrix, ground):
        yield cite("right-inverse", 1, A=matrix, B=guess)
    if LOWER in (shapes := triangular_sides(matrix, ground)):
        yield cite("invertible-triangle", A=matrix)
    elif UPPER in shapes:
        yield cite("invertible-transpose", A=matrix.T)


def _diagonal_routes(inner: Term, ground: Ground) -> Iterator[Idea]:
    whole = apply("diagonal", inner)
    if is_known(inner, ground, PD):
        yield cite("invertible-definite", A=whole)
    if is_known(inner, ground, INVERTIBLE):
        shapes = triangular_sides(inner, ground)
        if shapes:
            yield cite("invertible-diagonal", A=inner if LOWER in shapes else inner.T)
    for known in known_with(ground, INVERTIBLE):
        is_lower = LOWER in triangular_sides(known.term, ground)
        if is_lower and are_equal(apply("diagonal", known.term), whole, ground):
            yield cite("invertible-diagonal", A=known.term)


def _as_factor(matrix: Term, ground: Ground) -> Iterator[Idea]:
    """Of a product that is known to be invertible, is one side of a known equation, or is near to I."""
    wholes = [fact.term for fact in known_with(ground, INVERTIBLE, PD, "orthogonal")]
    wholes += [side for line in ground.known if is_equation(line) for side in sides(line.fact)]
    identity = apply("I", size := dimensions(matrix)[0])
    for measure in parts_in(known_facts(ground), "norm", "rho"):
        if is_a(distance := measure.args[0], "-") and identity in distance.args:
            wholes += [part for part in distance.args if part != identity]
    for whole in wholes:
        scale, matrices = factors(whole) if shape(whole) == shape(matrix) else (ONE, [])
        if len(matrices) + (scale != ONE) < 2 or not all(map(is_square, matrices)):
            continue
        for place, factor in enumerate(matrices):
            if not are_equal(factor, matrix, ground):
                continue
            before, after = matrices[:place], matrices[place + 1 :]
            if before and after:
                left = multiple(scale, [*before, factor], size)
                yield cite("invertible-factors", _LEFT_FACTOR, A=left, B=product(after))
            if before:
                yield cite("invertible-factors", _RIGHT_FACTOR, A=multiple(scale, before, size), B=factor)
            else:
                yield cite("invertible-factors", _LEFT_FACTOR, A=factor, B=multiple(scale, after, size))


def _estimating_routes(matrix: Term, ground: Ground) -> Iterator[Idea]:
    size = dimensions(matrix)[0]
    if size == ONE:
        return
    is_small = 0 < (rational_value(size) or 0) <= _SMALL
    if is_a(matrix, "diagonal"):
        yield cite("nonzero-diagonal", A=matrix.args[0])
    elif has_formula(matrix):
        yield cite("invertible-triangle", A=matrix)
        if ground.prove(Property(matrix, UPPER)):
            yield cite("invertible-transpose", A=matrix.T)
    if (four := quarters(matrix)) and not is_small:
        a, x, y, d = four
        yield cite("invertible-blocks", _PIVOT_FIRST, A=a, X=x, Y=y, D=d)
        yield cite("invertible-blocks", _PIVOT_LAST, A=d, X=y, Y=x, D=a)
    for base, x, y in low_rank_parts(matrix):
        small = identity_beside(y) + y * base**-1 * x
        # Only a smaller size, what is known, or a single product makes this a step forward.
        if dimensions(y)[0] == ONE or _is_plain(small, base, ground):
            yield cite("invertible-update", A=base, X=x, Y=y)
    for known in known_with(ground, PD):
        if (four := quarters(known.term)) and any(are_equal(four[k], matrix, ground) for k in (0, 3)):
            yield cite("invertible-definite", A=matrix)
    if is_small or is_spoken_of(ground, "det"):
        yield cite("invertible-determinant", A=matrix)
    if is_explicit(matrix):
        yield cite("dominant-rows", A=matrix)
    if is_symmetric := has(matrix, "symmetric", ground, Tier.STANDARD if has_formula(matrix) else Tier.QUICK):
        yield cite("invertible-definite", A=matrix)
    if is_spoken_of(ground, "norm", "rho", *NORMS):
        yield from _neumann_routes(matrix, ground)
    if not is_symmetric:
        yield cite("invertible-symmetric-part", A=matrix)
    if has_formula(matrix):
        yield cite("invertible-determinant", A=matrix)


def _is_plain(small: Term, base: Term, ground: Ground) -> bool:
    candidates = [fact for fact in known_with(ground, INVERTIBLE, PD) if shape(fact.term) == shape(small)]
    if not (candidates and ground.prove(Property(base, INVERTIBLE), Tier.QUICK)):
        return False
    return bool(is_known(small, ground, INVERTIBLE, PD)) or len(ground.matrix(small)[0].words) == 1


def _neumann_routes(matrix: Term, ground: Ground) -> Iterator[Idea]:
    size = dimensions(matrix)[0]
    identity = apply("I", size)
    match matrix:
        case Apply("-", (first, second)) if first == identity:
            yield cite("neumann-series", A=second)
            return
    terms = [multiple(*piece, size) for piece in summands(matrix)]
    for main, rest in (terms, terms[::-1]) if len(terms) == 2 and identity not in terms else ():
        yield cite("invertible-update", A=main, X=rest, Y=identity)
        yield cite("invertible-update", A=main, X=identity, Y=rest)
    distance = identity - matrix
    yield cite(
        "neumann-series",
        A=min(distance, ground.term(ground.matrix(distance)[0]), key=lambda term: term.weight),
    )


def by_complement(fact: Fact, ground: Ground) -> Line | None:
    """Determinants carry it from a matrix to its Schur complements, and to Woodbury's small matrix."""
    if isinstance(fact, Property) and fact.name == INVERTIBLE:
        wanted = fact.term
    elif compares_numbers(fact) and (fact.op, fact.right) == ("!=", ZERO):
        wanted = as_matrix(fact.left)
    else:
        return None
    if not (pivots := _pivots(wanted)):
        return None
    with once(by_complement, ground):
        for known in known_with(ground, INVERTIBLE):
            for equation in _factorings(known.term, ground):
                [small] = children(children(sides(equation.fact)[1])[1])
                with suppress(GiveUp):
                    if shape(small) == shape(wanted):
                        parts = _as_product(wanted, small, [*pivots, *_pivots(small)], ground)
                        return _restated(
                            fact, parts, small, _last_factor(known.term, equation, ground), ground
                        )
    return None


def _pivots(matrix: Term) -> list[Term]:
    """The matrices that are inverted in it."""
    return [*filter(None, map(inverted, subterms(matrix, under_binders=False)))]


def _factorings(matrix: Term, ground: Ground) -> Iterator[Line]:
    """Each says det(matrix) == det(pivot)*det(small)."""
    for base, x, y in low_rank_parts(matrix):
        if ground.prove(Property(base, INVERTIBLE), Tier.QUICK):
            yield ground.theorem("determinant-lemma", A=base, X=x, Y=y)
    if cells := quarters(matrix):
        a, x, y, d = cells
        if ground.prove(Property(a, INVERTIBLE), Tier.QUICK):
            yield ground.theorem("schur-determinant", A=a, X=x, Y=y, D=d)
        if ground.prove(Property(d, INVERTIBLE), Tier.QUICK):
            line = ground.theorem("schur-determinant", 1, A=d, X=y, Y=x, D=a)
            yield turned_round(line, ground)


def _as_product(wanted: Term, small: Term, pivots: list[Term], ground: Ground) -> list[Term]:
    """The wanted matrix as the small one, perhaps times a pivot or its inverse."""
    others = [x for pivot in pivots if shape(pivot) == shape(small) for x in (pivot, pivot**-1)]
    for parts in ([small], *([x, small] for x in others), *([small, x] for x in others)):
        if are_equal(parts[0] * parts[-1] if len(parts) == 2 else small, wanted, ground):
            return parts
    raise GiveUp


def _last_factor(matrix: Term, equation: Line, ground: Ground) -> Line:
    """That det(small) is not 0."""
    whole, product = sides(equation.fact)
    regular = concluded(Relation("!=", apply("det", matrix), ZERO), ground, "determinant-inverse", A=matrix)
    alike = ground.by_form(Relation("==", whole, sides(regular.fact)[0]))
    regular = ground.equals(Relation("!=", whole, ZERO), regular, alike)
    regular = ground.equals(Relation("!=", product, ZERO), regular, equation)
    split = Relation("==", children(product)[1], ZERO)

    def in_case(goal: Fact, inner: Ground) -> Line | None:
        if line := inner.lookup(goal):
            return line
        nought = inner.need(split)
        signs = (inner.step("evident", Relation(op, product, ZERO), regular, nought) for op in (">", "=="))
        return inner.step("absurd", goal, inner.equals(ABSURD, *signs))

    return ground.cases(split, Relation("!=", split.left, ZERO), in_case)


def _restated(fact: Fact, parts: list[Term], small: Term, regular: Line, ground: Ground) -> Line:
    if not isinstance(fact, Property):
        value = ground.theorem("identity-determinant", c=small, n=ONE)
        equal = ground.need(Relation("==", sides(value.fact)[1], fact.left), Tier.QUICK)
        return ground.by_form(fact, gap(regular) - gap(value) - gap(equal))
    line = ground.having(regular).theorem("invertible-determinant", A=small)
    if len(parts) == 2:
        line = ground.having(line).theorem("invertible-product", A=parts[0], B=parts[1])
    return restated(fact, line, ground)
