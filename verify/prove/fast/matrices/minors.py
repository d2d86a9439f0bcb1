"""Matrices of a small fixed size: statements and givens become statements about their entries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from verify.kernel.entry_steps import Entries
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.settled_terms import settle
from verify.language.definedness import can_be_undefined
from verify.language.fact_terms import map_sides, sides, sides_of
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, is_spectrum, shape
from verify.language.substitution import fresh, replace
from verify.language.term_parts import applications, binders
from verify.language.tree import (
    ONE,
    ZERO,
    Apply,
    Fact,
    MatrixName,
    Name,
    Number,
    Property,
    Relation,
    Term,
    apply,
    block,
    children,
    map_children,
    number,
    subterms,
    total,
)
from verify.prove.fast.context import Context
from verify.prove.fast.matrices.properties import defining_sides
from verify.prove.fast.numbers.normal.atoms import is_scalar_relation
from verify.prove.fast.proof import Proof

_LARGEST = 4
_MAX_WEIGHT = 20_000
_WORK = 1_000


def _count(size: Term) -> int:
    found = int(rational_value(size) or 0)
    return found if 0 < found <= _LARGEST else 0


def _matrices(*terms: Term) -> list[Term]:
    return [part for part in subterms(*terms) if shape(part)]


def _is_small(fact: Fact) -> bool:
    matrices = _matrices(*sides(fact))
    return bool(matrices) and all(_count(size) for matrix in matrices for size in dimensions(matrix))


def _cells(matrix: Term) -> list[Term]:
    rows, columns = (range(1, _count(size) + 1) for size in dimensions(matrix))
    return [apply("entry", matrix, i, j) for i, j in product(rows, columns)]


def _minor(matrix: Term, rows: Sequence[int], columns: Sequence[int]) -> Term:
    cells = [[apply("entry", matrix, i, j) for j in columns] for i in rows]
    return apply("det", block(cells)) if len(rows) > 1 else cells[0][0]


def _minors(matrix: Term) -> list[list[Term]]:
    """The principal minors of each order, the leading one first."""
    places = range(1, _count(dimensions(matrix)[0]) + 1)
    return [[_minor(matrix, chosen, chosen) for chosen in combinations(places, order)] for order in places]


def _equivalent(fact: Fact) -> list[Fact] | None:
    """Relations between numbers that together say the same."""
    if isinstance(fact, Relation):
        if is_spectrum(fact.left):
            left, right = (list(map(total, _minors(children(side)[0]))) for side in sides(fact))
        elif shape(fact.left):
            left, right = _cells(fact.left), _cells(fact.right)
        else:
            return [fact]
        if len(left) != len(right):
            return None
        if fact.op == "!=":
            return [Relation(">", total((a - b) ** 2 for a, b in zip(left, right, strict=True)), ZERO)]
        return [Relation("==", a, b) for a, b in zip(left, right, strict=True)]
    if not shape(matrix := fact.term):
        return None
    if pair := defining_sides(fact):
        return _equivalent(Relation("==", *pair))
    symmetric = fact.name.startswith("positive") and _equivalent(Property(matrix, "symmetric"))
    match fact.name:
        case "invertible":
            return [Relation("!=", apply("det", matrix), ZERO)]
        case "positive definite" if symmetric:
            return [*symmetric, *(Relation(">", minors[0], ZERO) for minors in _minors(matrix))]
        case "positive semidefinite" if symmetric:
            return [*symmetric, *(Relation(">=", m, ZERO) for minors in _minors(matrix) for m in minors)]
        case "has real eigenvalues" if _count(dimensions(matrix)[0]) == 2:
            return [Relation(">=", _discriminant(matrix), ZERO)]
        case "has positive entries" | "has nonnegative entries":
            return [Relation(">" if "positive" in fact.name else ">=", cell, ZERO) for cell in _cells(matrix)]
    return None


def _sufficient(fact: Fact) -> list[Fact] | None:
    is_real = isinstance(fact, Property) and fact.name == "has real eigenvalues"
    return _equivalent(Property(sides(fact)[0], "symmetric")) if is_real else None


def _discriminant(matrix: Term) -> Term:
    return apply("trace", matrix) ** 2 - 4 * apply("det", matrix)


def _meaning(term: Term) -> Iterator[Fact]:
    """What fixes an extreme eigenvalue, a norm or a spectral radius."""
    match term:
        case Apply("lambda_max" | "lambda_min" | "norm" as op, (matrix,)):
            identity = apply("I", dimensions(matrix)[1])
            if op == "norm":
                if 1 in map(_count, dimensions(matrix)):
                    return
                yield Relation(">=", term, ZERO)
                gap = term**2 * identity - matrix.T * matrix
            else:
                gap = term * identity - matrix if op == "lambda_max" else matrix - term * identity
            *lower, last = map(total, _minors(gap))
            yield Relation("==", last, ZERO)
            yield from (Relation(">=", coefficient, ZERO) for coefficient in lower)
        case Apply("rho", (matrix,)) if _count(dimensions(matrix)[0]) == 2:
            spread = apply("sqrt", apply("max", _discriminant(matrix), 0))
            real = (apply("abs", apply("trace", matrix)) + spread) / 2
            yield Relation("==", term, apply("max", real, apply("sqrt", apply("abs", apply("det", matrix)))))


def small_matrices(fact: Fact, context: Context) -> Proof | None:
    """Up to 4×4, givens and claim are written in entries. A symmetric matrix is definite iff its leading
    minors are positive, and semidefinite iff no principal minor is negative. Spectra are equal iff
    characteristic polynomials are. Of a real spectrum, t is the top iff det((t + s)*I - A) has no constant
    term and no negative coefficient in s; norm(A)^2 is the top for A^T*A. The eigenvalues of a 2×2 matrix
    come from the quadratic formula."""
    if not _is_small(fact):
        linked = is_scalar_relation(fact) and not _matrices(*sides(fact)) and context.search.depth <= 1
        if not (linked and any(map(_is_small, context.facts))):
            return None
    if not (goals := _equivalent(fact) or _sufficient(fact)):
        return None
    relevant = [known for known in context.facts if _is_small(known)]
    named = any(
        isinstance(part, MatrixName) for known in (fact, *relevant) for part in _matrices(*sides(known))
    )
    givens = [found for known in relevant for found in _equivalent(known) or ()]
    parts = subterms(*sides_of((fact, *relevant)), under_binders=False)
    meanings = [found for part in parts for found in _meaning(part)]
    if goals == [fact] and not meanings and not (relevant and (named or givens)):
        return None
    numbers = _Numbers(context, fact)
    try:
        plain_goals, plain_givens = (list(map(numbers.plain, facts)) for facts in (goals, givens + meanings))
    except Rejected:
        return None
    if not all(map(_is_plain, plain_goals)):
        return None
    # Fewer assumptions describe more points, among them all of this context's.
    facts = dict.fromkeys(filter(_is_plain, [*context.facts, *plain_givens]))
    inside = Context(context.search, facts, sides_of(plain_goals))
    proofs = []
    for goal in plain_goals:
        if not (proof := inside.prove(goal, work=_WORK)):
            return None
        proofs.append(proof)
    notes = [
        Proof(f"{context.show(found)}: from the characteristic polynomial")
        for found in plain_givens[len(givens) :]
    ]
    return context.step(fact, "written in entries and minors", *notes, *proofs)


def _is_plain(fact: Fact) -> bool:
    return sum(side.weight for side in sides(fact)) <= _MAX_WEIGHT and not _matrices(*sides(fact))


def _may_leave_range(term: Apply) -> bool:
    """An entry of blocks at a place that is not a number has a term for each block. A block's formula may be
    undefined out of its range, and what is written out is taken to be defined."""
    matrix, *place = term.args
    if all(isinstance(index, Number) for index in place) and not applications([matrix], "kron", "vec"):
        return False
    formulas = binders(applications([matrix], "block"), "matrix")
    return any(can_be_undefined(formula.body) for formula in formulas)


class _Numbers:
    """Writes facts out. Each entry or eigenvalue that is left becomes an unknown, named by its own text."""

    def __init__(self, context: Context, fact: Fact) -> None:
        self.context, self.entries = context, Entries(Meter())
        self.found: dict[Term, Term] = {}
        self.unknowns: dict[Term, Term] = {}
        self.taken = set(context.names).union(*(side.names for side in sides(fact)))

    def plain(self, fact: Fact) -> Fact:
        return map_sides(fact, self._plain)

    def _plain(self, term: Term) -> Term:
        term = self._unfolded(settle(term))
        if term.weight > _MAX_WEIGHT:
            return term
        for part in subterms(term, under_binders=False):
            if not shape(part) and any(map(shape, children(part))) and part not in self.unknowns:
                name = fresh(self.context.show(part), self.taken)
                self.taken.add(name)
                self.unknowns[part] = Name(name)
        return replace(term, self.unknowns)

    def _unfolded(self, term: Term) -> Term:
        if term not in self.found:
            self.context.search.spend(0.01)
            formula = settle(self._formula(term))
            is_open = isinstance(term, Apply) and not any(map(shape, term.args))
            if formula != term:
                self.found[term] = self._unfolded(formula)
            else:
                self.found[term] = map_children(term, self._unfolded) if is_open else term
        return self.found[term]

    def _formula(self, term: Term) -> Term:
        match term:
            case Apply("entry", (Apply("^", (base, power)), Number(i), Number(j))) if power == number(-1):
                if dimensions(base) == (ONE, ONE):
                    return 1 / base
                places = range(1, _count(dimensions(base)[0]) + 1)
                minor = _minor(base, [k for k in places if k != j], [k for k in places if k != i])
                return (-1) ** int(i + j) * minor / apply("det", base)
            case Apply("entry" | "scalar" | "trace" | "det") if not _may_leave_range(term):
                return self.entries.unfolded(term)
            case Apply("norm" | "frobenius" as op, (matrix,)) if op != "norm" or ONE in dimensions(matrix):
                return apply("sqrt", total(cell**2 for cell in _cells(matrix)))
        return term
