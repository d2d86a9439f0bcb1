"""Bending a random matrix until it meets the givens that speak of it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import permutations
from random import Random

from flint import fmpq, fmpq_mat

from verify.language.fact_terms import sides
from verify.language.term_parts import is_a, op_of
from verify.language.tree import Fact, Property, Relation, Term, apply, children, subterms
from verify.numeric.arithmetic import Undefined, Unsure, entries_of, rationals
from verify.numeric.evaluate import Evaluation
from verify.numeric.facts import QUICK
from verify.numeric.givens.solving import compares_numbers, is_affine
from verify.numeric.random_matrices import of_rank, patterned, random_matrix, tabulate
from verify.numeric.random_numbers import rounded

_MOST_UNKNOWNS = 64
_MOST_RANKS = 4
_SHARES = rationals("1 1/2 9/10 99/100 1/10")


@lru_cache(maxsize=1024)
def kinds_of(matrix: Term, facts: tuple[Fact, ...]) -> tuple[str, ...]:
    """The properties that the facts give this matrix itself, however they are spelt."""
    kinds = [fact.name for fact in facts if isinstance(fact, Property) and fact.term == matrix]
    for fact in facts:
        if isinstance(fact, Relation) and fact.op == "==":
            for left, right in ((fact.left, fact.right), (fact.right, fact.left)):
                unit = is_a(right, "I")
                square = left in (matrix * matrix, matrix**2)
                spellings = {
                    "symmetric": (left, right) == (matrix.T, matrix),
                    "skew-symmetric": (left, right) == (matrix.T, -matrix),
                    "orthogonal": (unit and left in (matrix.T * matrix, matrix * matrix.T))
                    or (left, right) == (matrix.T, matrix**-1),
                    "idempotent": square and right == matrix,
                    "involution": square and unit,
                }
                kinds += [kind for kind, found in spellings.items() if found]
    return tuple(kind for kind in dict.fromkeys(kinds) if kind != "invertible")


def repairs(
    name: str, draft: fmpq_mat, kinds: Sequence[str], facts: Sequence[Fact], at: Evaluation, random: Random
) -> Iterator[fmpq_mat]:
    """Matrices near `draft` that have a better chance than it of meeting the facts."""
    try:
        if speaks_of(("rank",), *facts):
            ranks = range(min(draft.nrows(), draft.ncols()) + 1)
            for rank in _stated_rank(name, facts, at) or random.sample(ranks, min(len(ranks), _MOST_RANKS)):
                if rank in ranks:
                    yield of_rank(draft.nrows(), draft.ncols(), rank, kinds, random)
        for aim_at_definite in (False, True):
            if (solved := _solved(name, draft, facts, at, random, aim_at_definite)) is not None:
                draft = solved
                yield solved
        for fact in facts:
            if isinstance(fact, Relation) and fact.op != "!=" and compares_numbers(fact):
                yield from _scaled(name, draft, fact, at, random)
        if any(isinstance(fact, Property) and fact.name.startswith("positive") for fact in facts):
            yield from (draft * scale for scale in (fmpq(1, 10), fmpq(10), fmpq(1, 1000), fmpq(1000)))
        if draft.nrows() == draft.ncols() > 1:
            # A nilpotent matrix meets det(A) == 0 and A^2 == 0, and a shear det(A) == 1.
            size = draft.nrows()
            for diagonal in (0, 1):
                yield patterned(_triangle(draft, size // 2 if random.random() < 0.5 else 0, diagonal), kinds)
    except (Undefined, Unsure):
        return


def speaks_of(ops: Collection[str], *facts: Fact) -> bool:
    return any(op_of(part) in ops for fact in facts for part in subterms(*sides(fact)))


def _stated_rank(name: str, facts: Sequence[Fact], at: Evaluation) -> list[int]:
    pairs = (pair for fact in facts if op_of(fact) == "==" for pair in permutations(sides(fact)))
    values = (
        at.value(value)
        for rank, value in pairs
        if op_of(rank) == "rank" and getattr(children(rank)[0], "name", "") == name
        if name not in value.names
    )
    return [int(value) for value in values if type(value) is fmpq]


def _triangle(draft: fmpq_mat, split: int, diagonal: int) -> fmpq_mat:
    def entry(i: int, j: int) -> fmpq | int:
        return draft[i, j] if (i < split <= j if split else i < j) else diagonal * (i == j)

    return tabulate(draft.nrows(), draft.ncols(), entry)


def _scaled(name: str, draft: fmpq_mat, fact: Relation, at: Evaluation, random: Random) -> Iterator[fmpq_mat]:
    """The multiples of `draft` that meet the relation if it is homogeneous, such as norm(x) == 1."""
    left, right = (at.at({name: draft}).value(side) for side in sides(fact))
    value, target = (left, right) if name in fact.left.names else (right, left)
    if QUICK.sign(target) == 0:
        yield -draft
        return
    ratio, share = QUICK.divide(target, value), random.choice(_SHARES)
    for degree in dict.fromkeys((1, 2, draft.nrows())):
        scale = QUICK.power(QUICK.call("abs", ratio), fmpq(1, degree))
        if type(scale) is not fmpq:
            if not 1e-30 < float(scale) < 1e30:
                return
            scale = rounded(scale.mid().fmpq(), scale.mid().fmpq() / 200)
        for factor in (1,) if fact.op == "==" else (share, 1 / share):
            yield draft * (scale * factor * QUICK.sure_sign(ratio))


def _solved(
    name: str, draft: fmpq_mat, facts: Sequence[Fact], at: Evaluation, random: Random, aim_at_definite: bool
) -> fmpq_mat | None:
    """The solution of the facts that are linear equations, with the draft's entries for the free unknowns."""
    rows, columns = draft.nrows(), draft.ncols()
    affine = [fact for fact in facts if all(is_affine(side, name) for side in sides(fact))]
    equations: list[tuple[Term, fmpq_mat | None]] = [(t, None) for fact in affine for t in _vanishing(fact)]
    if aim_at_definite:
        definite = [f for f in affine if isinstance(f, Property) and f.name.startswith("positive")]
        if not (definite := [fact for fact in definite if fact.term.weight > 3]):
            return None
        aim = random.choice(definite)
        size = at.at({name: draft}).value(aim.term).nrows()
        equations.append((aim.term, random_matrix(size, size, [aim.name], "mixed", random)))

    def residual(matrix: fmpq_mat) -> list[fmpq]:
        there = at.at({name: matrix})
        values = [there.value(t) if aim is None else there.value(t) - aim for t, aim in equations]
        found = [entry for value in values for entry in entries_of(value)]
        if any(type(entry) is not fmpq for entry in found):
            raise Unsure("the equations are not rational")
        return found

    count = rows * columns
    if count > _MOST_UNKNOWNS or not any(start := residual(draft)):
        return None
    units = [fmpq_mat(rows, columns, [int(k == place) for k in range(count)]) for place in range(count)]
    random.shuffle(units)
    slopes = [[x - y for x, y in zip(residual(draft + unit), start, strict=True)] for unit in units]
    system = fmpq_mat([*slopes, start]).transpose()
    at.spend_on(system, 2)
    reduced, rank = system.rref()
    for line in reduced.tolist()[:rank]:
        pivot = next(place for place, entry in enumerate(line) if entry)
        if pivot == count:
            return None
        draft = draft - units[pivot] * line[count]
    return draft


def _vanishing(fact: Fact) -> list[Term]:
    """Terms that are zero where the fact holds."""
    match fact:
        case Relation("==", left, right):
            return [left - right]
        case Property(term, "symmetric" | "positive definite" | "positive semidefinite"):
            return [term - term.T]
        case Property(term, "skew-symmetric"):
            return [term + term.T]
        case Property(term, "diagonal"):
            return [term - apply("diagonal", term)]
        case Property(term, "lower triangular"):
            return [term - apply("tril", term)]
        case Property(term, "upper triangular"):
            return [term.T - apply("tril", term.T)]
    return []
