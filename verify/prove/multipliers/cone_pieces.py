"""A homogeneous polynomial of numbers that are not negative, cut into pieces on which its sign is plain.

Where u >= v, the difference u - v takes the place of u; elsewhere v - u takes that of v. Such cuts put the
numbers in order (the buffalo way), and go on to make a corner of any rational zero.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from math import comb, prod

from flint import fmpq

from verify.prove.multipliers.linear_program import Spend, combination
from verify.prove.multipliers.semidefinite_program import Block, sum_of_squares
from verify.prove.ratios import Polynomial

_MAX_TERMS = 9_000  # in all the pieces, so that the certificate stays quick to replay
_MAX_PIECES = 64
_SPARE_CUTS = 6  # in a row, beyond those that put the numbers in order
_MAX_ROWS = 170  # monomials, in a linear or semidefinite program


class Negative(Exception):
    """The polynomial is negative somewhere."""


@dataclass(frozen=True)
class Question:
    goal: Polynomial
    strict: frozenset[int] | None  # the numbers that are positive, if the goal must be
    facts: Sequence[Polynomial] = ()  # not negative
    equations: Sequence[Polynomial] = ()

    def where(self, larger: int, smaller: int, *, strictly: bool) -> Question:
        values = list(self.goal.context().gens())
        values[larger] += values[smaller]
        strict = self.strict
        if strict is not None:
            strict = strict | {larger} if strictly else strict - {larger}
        facts, equations = ([p.compose(*values) for p in parts] for parts in (self.facts, self.equations))
        return Question(self.goal.compose(*values), strict, facts, equations)

    def is_plain(self, polynomial: Polynomial) -> bool:
        if any(value < 0 for value in polynomial.coeffs()):
            return False
        strict = self.strict
        return strict is None or any({k for k, e in enumerate(m) if e} <= strict for m in polynomial.monoms())


@dataclass(frozen=True)
class Piece:
    """The goal is `rest`, plus factor*root^2, plus multiples of the facts and then of the equations.

    No coefficient is negative, but in the roots and in the multiples of equations.
    """

    rest: Polynomial
    squares: Sequence[tuple[Polynomial, Polynomial]] = ()
    multiples: Sequence[Polynomial] = field(default=())


@dataclass(frozen=True)
class Cut:
    first: int
    second: int
    parts: tuple[Piece | Cut, Piece | Cut]  # where the first is at least the second, and where it is less


def pieces_of(question: Question, spend: Spend, *, with_squares: bool) -> Piece | Cut | None:
    """None proves nothing. `with_squares` allows semidefinite programs, which cost more than cuts."""
    count = question.goal.context().nvars()
    room, pieces = _MAX_TERMS, _MAX_PIECES

    def solved(part: Question, depth: int) -> Piece | Cut | None:
        nonlocal room, pieces
        has_sides = bool(part.facts or part.equations)
        found = Piece(part.goal) if part.is_plain(part.goal) else None
        if not found and part.goal.is_zero():  # it was to be positive, and has no degree to search in
            return None
        zero = () if found else _face_with_zero(part, spend)
        if not found and (has_sides or not (depth or with_squares)):
            found = _by_products(part, spend, with_differences=not depth)
        if not found and with_squares and not (depth and zero):
            found = _by_squares(part, spend)
        if found:
            room, pieces = room - len(part.goal), pieces - 1
            return found if min(room, pieces) >= 0 else None
        orders = comb(count, 2) + _SPARE_CUTS * (not has_sides)
        if count < 2 or depth >= (count * (not has_sides) if with_squares else orders):
            return None
        first, second, halves = _best_cut(part, zero, spend)
        if (one := solved(halves[0], depth + 1)) and (other := solved(halves[1], depth + 1)):
            return Cut(first, second, (one, other))
        return None

    return solved(question, 0) if len(question.goal) <= _MAX_TERMS // 4 else None


def _face_with_zero(question: Question, spend: Spend) -> tuple[int, ...]:
    """The most numbers that can be 1, with the others 0, at a zero of the goal that no corner accounts for."""
    count = question.goal.context().nvars()
    spend(0.1 + 2**count * len(question.goal) / 3_000)
    zeros = []
    for size in range(count, 0, -1):
        for face in combinations(range(count), size):
            point = [int(place in face) for place in range(count)]
            if any(p(*point) < 0 for p in question.facts) or any(p(*point) for p in question.equations):
                continue
            if (value := question.goal(*point)) < 0 and not (question.facts or question.equations):
                raise Negative
            if not value and size > 1 and question.goal.subs({k: 0 for k in range(count) if k not in face}):
                zeros.append(face)
    return zeros[0] if zeros else ()


def _best_cut(question: Question, face: Sequence[int], spend: Spend) -> tuple[int, int, list[Question]]:
    """Through the zero if there is one, and so as to leave the fewest negative terms."""
    cuts = []
    for i, j in combinations(face or range(question.goal.context().nvars()), 2):
        halves = [question.where(i, j, strictly=False), question.where(j, i, strictly=True)]
        spend(0.1 + sum(len(half.goal) for half in halves) / 150)
        cuts.append((i, j, halves))
    return min(cuts, key=lambda cut: sum(_shortfall(half.goal) for half in cut[2]))


def _shortfall(polynomial: Polynomial) -> float:
    values = polynomial.coeffs()
    return float(sum(-value for value in values if value < 0) / sum(map(abs, values), fmpq(1, 10**9))) ** 0.5


def _monomials(like: Polynomial, degree: int) -> list[Polynomial]:
    ring = like.context()
    choices = combinations_with_replacement(ring.gens(), degree) if degree >= 0 else ()
    return [prod(choice, start=ring.constant(1)) for choice in choices]


def _is_small(goal: Polynomial) -> bool:
    return comb(int(goal.total_degree()) + goal.context().nvars() - 1, int(goal.total_degree())) <= _MAX_ROWS


def _cofactors(goal: Polynomial, parts: Sequence[Polynomial]) -> list[tuple[int, Polynomial]]:
    degree = goal.total_degree()
    return [(k, m) for k, part in enumerate(parts) for m in _monomials(goal, degree - part.total_degree())]


def _differences(goal: Polynomial) -> Iterator[tuple[Polynomial, Polynomial]]:
    """Monomials times squares of differences, whose sums give AM-GM and Muirhead's inequalities."""
    roots = [u - v for u, v in combinations(goal.context().gens(), 2)]
    for root in [*roots, *(u * v for u, v in combinations(roots, 2))]:
        yield from ((m, root) for m in _monomials(goal, goal.total_degree() - 2 * root.total_degree()))


def _by_products(question: Question, spend: Spend, *, with_differences: bool) -> Piece | None:
    goal, sides = question.goal, [*question.facts, *question.equations]
    if not _is_small(goal) or (not sides and goal.total_degree() > 8):
        return None
    squares = list(_differences(goal)) if with_differences else []
    monomials, cofactors = _monomials(goal, goal.total_degree()), _cofactors(goal, sides)
    columns = [*(m * root**2 for m, root in squares), *monomials, *(sides[k] * m for k, m in cofactors)]
    signed = len(columns) - sum(k >= len(question.facts) for k, _ in cofactors)
    if (weights := combination(goal, columns[:signed], columns[signed:], spend)) is None:
        return None
    used = [(m * _exact(w), root) for (m, root), w in zip(squares, weights, strict=False) if w]
    return _piece(question, used, cofactors, weights[len(squares) + len(monomials) :])


def _by_squares(question: Question, spend: Spend) -> Piece | None:
    goal, ring = question.goal, question.goal.context()
    if not _is_small(goal) or question.facts:
        return None
    degree = int(goal.total_degree())
    blocks = [
        Block(prod(chosen, start=ring.constant(1)), _monomials(goal, (degree - size) // 2))
        for size in range(degree % 2, min(degree, ring.nvars()) + 1, 2)
        for chosen in combinations(ring.gens(), size)
    ]
    cofactors = _cofactors(goal, question.equations)
    if not (found := sum_of_squares(goal, blocks, [question.equations[k] * m for k, m in cofactors], spend)):
        return None
    squares = [(blocks[s.block].factor * _exact(s.weight), s.root) for s in found[0] if len(s.root) > 1]
    return _piece(question, squares, cofactors, found[1])


def _piece(
    question: Question,
    squares: Sequence[tuple[Polynomial, Polynomial]],
    cofactors: Sequence[tuple[int, Polynomial]],
    weights: Sequence[Fraction],
) -> Piece | None:
    sides = [*question.facts, *question.equations]
    multiples = [0 * side for side in sides]
    for (place, monomial), weight in zip(cofactors, weights, strict=True):
        multiples[place] += monomial * _exact(weight)
    rest = question.goal - sum(factor * root**2 for factor, root in squares)
    rest -= sum(side * multiple for side, multiple in zip(sides, multiples, strict=True))
    return Piece(rest, squares, multiples) if question.is_plain(rest) else None


def _exact(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)
