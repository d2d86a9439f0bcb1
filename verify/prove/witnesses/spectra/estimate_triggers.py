"""Which inequalities to try for which norms, eigenvalues and traces. A poor idea only fails to be justified."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise, permutations

from verify.kernel.entry_steps import Entries
from verify.kernel.premises import Line
from verify.kernel.refusals import Meter
from verify.kernel.settled_terms import settle
from verify.language.shapes import dimensions, is_square, shape
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    Property,
    Relation,
    Term,
    apply,
    number,
    product,
    sides,
    subterms,
    total,
)
from verify.prove.matrices.decompositions import factors, low_rank_parts, multiple, summands, transpose
from verify.prove.witnesses.matrix_algebra.inverting import inverted
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spectra.citing import DEFINITE, SEMIDEFINITE
from verify.prove.witnesses.spectra.equal_spectra import known_spectra, matrices_of
from verify.prove.witnesses.spectra.matrix_readings import (
    has_formula,
    is_vector,
    may_be_triangular,
)

_MAX_PAIRED = 5
_ENDS = ("lambda_max", "lambda_min")


@dataclass(frozen=True)
class Idea:
    """Some links of a theorem, at these terms."""

    name: str
    links: tuple[int, ...]
    values: dict[str, Term]


def _cite(name: str, /, *links: int, **values: Term) -> Idea:
    return Idea(name, links or (0,), values)


@dataclass(frozen=True)
class Sight:
    goal: Relation
    terms: tuple[Apply, ...]  # those of the goal first
    ground: Ground

    def under(self, *ops: str) -> list[Term]:
        return list(dict.fromkeys(term.args[0] for term in self.terms if term.op in ops))[:_MAX_PAIRED]

    def same(self, left: Term, right: Term) -> bool:
        return shape(left) == shape(right) and not self.ground.matrix(left - right)[0].words

    def equations(self, size: tuple[Term, Term]) -> Iterator[tuple[Term, ...]]:
        facts = (line.fact for line in self.ground.known if getattr(line.fact, "op", "") == "==")
        return (sides(fact) for fact in facts if shape(sides(fact)[0]) == size)

    def stated(self, *names: str) -> list[Term]:
        facts = (line.fact for line in self.ground.known)
        return [fact.term for fact in facts if isinstance(fact, Property) and fact.name in names]


Ideas = Iterator[Idea | Fact | Line]  # a fact is a lemma, to be proved like any goal
Trigger = Callable[[Apply, Sight], Ideas]
Plan = tuple[tuple[Trigger, ...], ...]  # rounds: each also sees what the earlier ones concluded


def _halves(matrix: Term) -> tuple[Term, Term] | None:
    """Two matrices whose sum it is."""
    pieces = [multiple(*piece, dimensions(matrix)[0]) for piece in summands(matrix)]
    return (pieces[0], total(pieces[1:])) if len(pieces) > 1 else None


def _cuts(matrix: Term) -> Iterator[tuple[Term, Term]]:
    matrices = factors(matrix)[1]
    return ((product(matrices[:cut]), product(matrices[cut:])) for cut in range(1, len(matrices)))


def _identity(matrix: Term, side: int = 0) -> Term:
    return apply("I", dimensions(matrix)[side])


def _both_bounds(term: Apply, sight: Sight) -> Ideas:
    """Equal roots, which are squared away only in inequalities."""
    if sight.goal.op == "==" and term == sight.terms[0] and term.op in ("norm", "frobenius"):
        yield from (Relation(op, *sides(sight.goal)) for op in ("<=", ">="))


def _equal_arguments(term: Apply, sight: Sight) -> Ideas:
    """A known equation that rewriting misses, as its side has been rewritten in another way."""
    for line in sight.ground.known if term.op != "scalar" else ():
        if getattr(line.fact, "op", "") == "==" and term.args[0] in sides(line.fact):
            left, right = (apply(term.op, side) for side in sides(line.fact))
            if not sight.same(*sides(line.fact)):
                yield sight.ground.equals(Relation("==", left, right), line)


def _as_norm(term: Apply, sight: Sight) -> Ideas:
    """Where several functions of a matrix agree."""
    if term.op == "rho" and sight.under("norm", *_ENDS):
        yield _cite("symmetric-norm", A=term.args[0])
    if term.op == "lambda_max" and sight.under("norm", "rho"):
        yield _cite("semidefinite", 2, A=term.args[0])


def _same_spectra(term: Apply, sight: Sight) -> Ideas:
    if term.op not in ("rho", *_ENDS):
        return
    matrix = term.args[0]
    pairs = [matrices_of(line.fact) for line in known_spectra(sight.ground)]
    if term not in subterms(*sides(sight.goal)):
        return
    pairs += [
        [matrix, other] for other in sight.under(term.op)[:2] if other != matrix and sight.goal.op == "=="
    ]
    if may_be_triangular(matrix, sight.ground):
        pairs.append([matrix, Entries(Meter()).at(matrix, ONE, ONE) * _identity(matrix)])
    for a, b in pairs:
        if shape(a) == shape(b):
            yield (
                _cite("same-radius", A=a, B=b) if term.op == "rho" else _cite("same-extremes", 0, 1, A=a, B=b)
            )
    if term.op == "rho":
        yield from (_cite("commuted-radius", X=x, Y=y) for x, y in _cuts(matrix))


def _determinants(term: Apply, sight: Sight) -> Ideas:
    if term.op != "det":
        return
    matrix = term.args[0]
    products = [side for pair in sight.equations(dimensions(matrix)) for side in pair]
    for whole in [*products, *(known.T * known for known in sight.stated("orthogonal"))]:
        yield from (_cite("determinant-product", A=a, B=b) for a, b in _cuts(whole) if is_square(a))
    for base, x, y in low_rank_parts(matrix):
        yield _cite("determinant-lemma", A=base, X=x, Y=y)
    for part in (matrices[0] for _, matrices in summands(matrix) if len(matrices) == 1):
        if (base := inverted(part)) and part != matrix:
            yield _cite("determinant-product", A=base, B=matrix)
            yield _cite("determinant-product", A=matrix, B=base)


def _determinant_bounds(term: Apply, sight: Sight) -> Ideas:
    if term.op == "det":
        matrix = term.args[0]
        yield _cite("determinant-radius", 0, 1, A=matrix)
        yield _cite("semidefinite-determinant", 1, 2, A=matrix)
        yield from (_cite("determinant-order", A=matrix, B=b) for b in sight.under("det") if b != matrix)


def _sums(term: Apply, sight: Sight) -> Ideas:
    if term.op == "norm" and (halves := _halves(term.args[0])):
        yield _cite("triangle", 0, 1, A=halves[0], B=halves[1])


def _products(term: Apply, sight: Sight) -> Ideas:
    matrix = term.args[0]
    if term.op == "norm":
        yield from (_cite("submultiplicative", A=a, B=b) for a, b in _cuts(matrix))
        if isinstance(matrix, Apply) and matrix.op == "^":
            yield _cite("power-norm", A=matrix.args[0], k=matrix.args[1])
    elif term.op == "frobenius":
        for a, b in _cuts(matrix):
            yield _cite("frobenius-product", A=a, B=b)
            yield _cite("frobenius-product", A=b.T, B=a.T)


def _related(term: Apply, sight: Sight) -> Ideas:
    """A matrix that is a sum or a product of others whose norms are in sight."""
    if term.op != "norm":
        return
    matrix = term.args[0]
    others = [other for other in sight.under("norm") if other != matrix]
    for first, second in permutations(others, 2):
        for signed in (second, -second) if shape(first) == shape(second) else ():
            if sight.same(first + signed, matrix):
                yield _cite("triangle", 1, A=first, B=signed)
    for chosen in (*permutations(others, 2), *permutations(others, 3)):
        fits = all(dimensions(a)[1] == dimensions(b)[0] for a, b in pairwise(chosen))
        if fits and any(sight.same(settle(product(chosen)), signed) for signed in (matrix, -matrix)):
            yield _cite("submultiplicative", A=chosen[0], B=product(chosen[1:]))


def _inverses(term: Apply, sight: Sight) -> Ideas:
    matrix = term.args[0]
    if term.op == "lambda_min" and inverted(matrix):
        yield _cite("definite-inverse", A=matrix)
    if term.op != "norm" or is_vector(matrix):
        return
    if base := inverted(matrix):
        yield _cite("submultiplicative", A=base, B=matrix)
        yield _cite("neumann", A=_identity(base) - base)
        for main, rest in permutations(_halves(base) or (), 2):  # X == P^-1 - P^-1*R*X, if X inverts P + R
            if main**-1 in sight.under("norm"):
                yield _cite("triangle", 1, A=main**-1, B=-(main**-1 * rest * matrix))
    elif matrix in sight.stated("invertible"):
        yield _cite("submultiplicative", A=matrix, B=matrix**-1)
    if sight.same(matrix.T * matrix, matrix):
        yield _cite("gram", 0, 1, A=matrix)


def _stretches(term: Apply, sight: Sight) -> Ideas:
    """norm(M*x) <= c*norm(x), from norm(M) <= c."""
    small, large = sides(sight.goal)[:: 1 if "<" in sight.goal.op else -1]
    if term == small and term.op == "norm" and is_vector(term.args[0]):
        for matrix, vector in list(_cuts(term.args[0]))[-1:]:
            length = sight.ground.speller.number(apply("norm", vector))
            factor = sight.ground.speller.number(large) / length
            if not set(factor.generators) & set(length.generators):
                yield Relation("<=", apply("norm", matrix), sight.ground.term(factor))
                yield _cite("submultiplicative", A=matrix, B=vector)


def _lengths(term: Apply, sight: Sight) -> Ideas:
    """Cauchy-Schwarz, for two vectors whose lengths are in sight and for the two parts of a sum."""
    matrix = term.args[0]
    if term.op == "frobenius" or (term.op == "norm" and is_vector(matrix)):
        earlier = [other.args[0] for other in sight.terms[: sight.terms.index(term)] if other.op == term.op]
        pairs = [(other, matrix) for other in earlier if shape(other) == shape(matrix)]
        for x, y in [*pairs[:_MAX_PAIRED], *filter(None, [_halves(matrix)])]:
            yield _cite("cauchy-schwarz", X=x, Y=y)


def _words(term: Apply) -> list[list[Term]]:
    return [word for _, word in summands(term.args[0]) if word] if term.op in ("scalar", "trace") else []


def _inner_products(term: Apply, sight: Sight) -> Ideas:
    for word in _words(term):
        pairs = [(_identity(word[0]), word[0])] if len(word) == 1 else []
        for left, right in [*pairs, *_cuts(product(word))]:
            if not sight.same(transpose(left), right):
                yield _cite("cauchy-schwarz", X=transpose(left), Y=right)


def _squared_products(term: Apply, sight: Sight) -> Ideas:
    """Cauchy-Schwarz with no root in it, in the inner product that a semidefinite matrix defines."""
    for word in _words(term):
        if len(word) == 1:
            word = [_identity(word[0]), *word]
        half = len(word) // 2
        left, right = product(word[:half]).T, product(word[-half:])
        core = word[half] if len(word) % 2 else _identity(right)
        if is_square(core) and not sight.same(left, right):
            yield _cite("cauchy-schwarz-form", A=core, X=left, Y=right)
        elif base := inverted(core):
            yield _cite("cauchy-schwarz-form", A=core, X=right, Y=base * right)


def _quotients(term: Apply, sight: Sight) -> Ideas:
    for word in _words(term):
        if term.op == "scalar" and len(word) > 2 and transpose(word[0]) == word[-1]:
            yield _cite("rayleigh", 0, 1, A=product(word[1:-1]), x=word[-1])
        elif term.op == "trace" and len(word) == 1:
            yield _cite("trace-bounds", 0, 1, A=word[0], B=_identity(word[0]))
            yield _cite("semidefinite-trace", A=word[0])
        elif term.op == "trace" and is_square(word[0]):
            for a, b in permutations((word[0], product(word[1:]))):
                yield _cite("trace-bounds", 0, 1, A=a, B=b)
                yield from [_cite("trace-product", A=a, B=b)] * bool(sight.under("norm"))
    if term.op in _ENDS and has_formula(matrix := term.args[0]):
        yield _cite("rayleigh", 0, 1, A=matrix, x=apply("ones", dimensions(matrix)[0], 1))


def _comparisons(term: Apply, sight: Sight) -> Ideas:
    """The functions of one matrix against each other."""
    matrix = term.args[0]
    if term.op in _ENDS or (term.op == "norm" and is_square(matrix) and sight.under(*_ENDS)):
        yield _cite("symmetric-spectrum", 0, 1, 2, A=matrix)
        yield _cite("semidefinite", 0, 2, A=matrix)
    if term.op == "rho" or (term.op == "trace" and sight.under("norm", "rho")):
        yield _cite("radius-bounds", 0, 1, A=matrix)
    if term.op == "norm" and not is_vector(matrix):
        yield from [_cite("frobenius-dominates", A=matrix)] * bool(sight.under("frobenius", "trace"))
    if term.op == "frobenius" and matrix in sight.under("norm"):
        yield _cite("frobenius-product", A=matrix, B=_identity(matrix, 1))
        yield _cite("frobenius-product", A=matrix.T, B=_identity(matrix))
    if term.op in _ENDS and dimensions(matrix)[0] == number(2):
        yield _cite("quadratic-spectrum", 0, 1, A=matrix)


def _entries(term: Apply, sight: Sight) -> Ideas:
    """An entry against the norm; one on the diagonal is the Rayleigh quotient of a unit vector."""
    matrix = term.args[0]
    for part in subterms(*sides(sight.goal), under_binders=False):
        if not (isinstance(part, Apply) and part.op == "entry" and part.args[0] == matrix):
            continue
        if term.op == "norm":
            yield _cite("entry-norm", A=matrix, i=part.args[1], j=part.args[2])
        elif term.op in _ENDS and part.args[1] == part.args[2]:
            i, j = (sight.ground.fresh(name, part) for name in "ij")
            body = apply("delta", i, part.args[1])
            unit = Binder("matrix", (i.name, j.name), body, (dimensions(matrix)[0], ONE))
            yield _cite("rayleigh", 0, 1, A=matrix, x=unit)
            yield from (Relation("==", unit.T * unit, ONE), Relation("==", unit.T * matrix * unit, part))


def _eigenvectors(term: Apply, sight: Sight) -> Ideas:
    if term.op == "rho" and sight.goal.op == "==" and term in sides(sight.goal) and has_formula(term.args[0]):
        [value] = [side for side in sides(sight.goal) if side != term] or [term]
        yield _cite("perron", A=term.args[0], v=apply("ones", dimensions(term.args[0])[0], 1), r=value)
    if term.op == "rho":
        for side in (side for pair in sight.equations((dimensions(term.args[0])[0], ONE)) for side in pair):
            scale, matrices = factors(side)
            if len(matrices) == 1:
                yield _cite("eigenvalue", A=term.args[0], x=matrices[0], t=scale)


def _ends(term: Apply, sight: Sight) -> Ideas:
    """The norm of a symmetric matrix is at one end of its spectrum."""
    if term.op in ("norm", "rho") and is_square(matrix := term.args[0]):
        yield _cite("real-radius", 1, A=matrix)


def _order(term: Apply, sight: Sight) -> Ideas:
    """Weyl's inequalities, for a sum in sight and for what is given to be semidefinite."""
    if term.op not in _ENDS and not (term.op == "norm" and sight.under(*_ENDS)):
        return
    matrix = term.args[0]
    if (halves := _halves(matrix)) and all(factors(half)[1] for half in halves):
        for first, second in permutations(halves):
            yield _cite("weyl", *((0, 1) if term.op == "lambda_min" else (2, 3)), A=first, B=second)
    for known in sight.stated(DEFINITE, SEMIDEFINITE):
        if shape(known) == shape(matrix) and _halves(known):
            yield Relation(">=", apply("lambda_min", known), ZERO)
            for other in sight.under(*_ENDS):
                if sight.same(matrix - other, known):
                    yield _cite("weyl", 0, A=known, B=other)
                    yield _cite("weyl", 2, A=known, B=other)


_NORMS = (_sums, _products)
PLANS: tuple[Plan, ...] = (
    ((_equal_arguments, _as_norm),),
    ((_same_spectra, _determinants), (_determinants,)),
    ((_stretches, _both_bounds),),
    ((_related, _inverses), _NORMS, _NORMS, _NORMS),
    ((_quotients,), (_comparisons,)),
    ((_comparisons, _entries, _eigenvectors, _determinant_bounds), (_products,)),
    ((_order,), (_order, _comparisons), (_sums,)),
    ((_squared_products,),),
    ((_inner_products, _lengths), (_products,), (_products,)),
    ((_ends,), (_comparisons,)),
)
