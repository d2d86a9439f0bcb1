"""The edits of one side of a step: those of the language, and those that need its letters or its values."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, combinations_with_replacement, islice, pairwise

import numpy as np

from verify.language.edits import EDITS, everywhere, factors_of, negated, times
from verify.language.fact_terms import terms_of
from verify.language.shapes import shape
from verify.language.substitution import replace
from verify.language.term_parts import applications, is_a, summands
from verify.language.tree import (
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Chain,
    Given,
    Name,
    Number,
    Term,
    apply,
    children,
    number,
    product,
    subterms,
)
from verify.numeric.evaluate import Evaluation
from verify.scan.mending.specimens import Specimens

Change = tuple[str, Term, Term, Term]  # the kind, a part, what it becomes, and the whole side
_SUMMAND = ("side", "+", "-", "body")
_RATIOS = tuple(map(Fraction, ["2", "1/2", "4", "1/4", "3", "1/3", "3/2", "2/3"]))
_EXPONENTS = tuple(map(Fraction, ["2", "-1", "1/2", "3", "-2", "-1/2"]))
_MOST_LETTERS, _MOST_CORES, _MOST_NORMS, _LARGEST_ATOM = 8, 60, 4, 6


class _Slot(Number):
    """A number to be solved for. It equals no other term."""


def atoms(*terms: Term) -> list[Term]:
    """The letters, and the short calls such as x(k + 1)."""
    calls = (part for part in applications(terms, "call", "grad") if part.weight <= _LARGEST_ATOM)
    return [*(part for part in subterms(*terms) if isinstance(part, Name)), *calls]


def transposed(*terms: Term) -> frozenset[str]:
    """The letters that bear a transpose, also with an inverse."""
    bases = (part.args[0] for part in applications(terms, "T"))
    return frozenset(name for base in bases if len(base.names) == 1 for name in base.names)


def signed(givens: Sequence[Given]) -> frozenset[str]:
    """The letters that are meant to take both signs, as they have a negative number for a lower bound."""
    links = (link for given in givens if isinstance(given, Chain) for link in given.links)
    bounds = ((k.left, k.right) if "<" in k.op else (k.right, k.left) for k in links if k.op[0] in "<>")
    return frozenset(
        letter.name
        for low, letter in bounds
        if isinstance(letter, Name) and is_a(low, "neg") and not low.names and low != -ZERO
    )


def small_rational(x: float, tolerance: float = 1e-9) -> Fraction | None:
    near = (Fraction(round(x * bottom), bottom) for bottom in range(1, 33) if abs(x) < 1000)
    return next((value for value in near if value and abs(value - x) <= tolerance * abs(x)), None)


class Misprints:
    def __init__(self, specimens: Specimens, sides: Sequence[Term]) -> None:
        self.specimens, self.sides = specimens, sides
        problem = specimens.problem
        self.integers = {v.name for v in problem.variables if v.integer}
        self.integers |= {name for side in sides for name in side.all_names - side.names}
        said = [term for given in problem.givens for term in terms_of(given)]
        self.written = dict.fromkeys(subterms(*sides, *said))
        known = {v.name for v in problem.variables} | specimens.checker.definitions.keys() | self.integers
        around = [*atoms(*sides), *map(Name, specimens.checker.definitions), *atoms(*said)]
        self.sorts = {
            atom: (shape(checked), atom.names <= self.integers, OUTCOME.name in checked.names)
            for atom in around
            if (atom.names <= known or is_a(atom, "call")) and (checked := specimens.checked(atom))
        }
        letters = [atom for atom in self.sorts if isinstance(atom, Name) or atom.weight <= 3]
        self.numbers = [atom for atom in letters if not self.sorts[atom][0]][:_MOST_LETTERS]
        self.vectors = [atom for atom, (size, *_) in self.sorts.items() if size and size[1] == ONE]
        self.matrices = [a for a in letters if self.sorts[a][0] and a not in self.vectors][:_MOST_LETTERS]

    def of(self, side: Term) -> Iterator[Change]:
        """The likeliest first."""
        own: tuple[tuple[str, Callable[[Term, str], Iterator[Term]]], ...] = (
            ("sign", _first_sign),
            ("letter", self._letters),
            ("inverse", self._inverses),
            ("power", _powers),
            ("factor", partial(self._factors, side.names)),
            ("term", _without_a_term),
            ("bracket", _brackets),
            ("expectation", _joined_means),
            ("letter", _exchanged),
            ("letter", self._differences),
            ("constant", _without_a_number),
        )
        for kind, edit in (*EDITS, *own):
            yield from ((kind, *found) for found in everywhere(side, "side", edit))

    def _letters(self, term: Term, above: str) -> Iterator[Term]:
        if sort := self.sorts.get(term):
            alike = (a for a, other in self.sorts.items() if other == sort and term not in subterms(a))
            # x(k) becomes y(k) or a letter. Its index has edits of its own.
            own = children(term)
            alike = (a for a in alike if not (children(a) and own) or children(a)[1:] == own[1:])
            yield from islice(alike, 2 * _MOST_LETTERS)

    def _differences(self, term: Term, above: str) -> Iterator[Term]:
        """x(k + 1) - x(k) for x(k) - x(k - 1): both indices are off."""
        if above != "side" and is_a(term, "-") and {*children(term)} <= self.sorts.keys():
            for other in (other for other in self.written if is_a(other, "-") and other != term):
                is_next = children(other)[0] == children(term)[1] or children(other)[1] == children(term)[0]
                yield from [other] * (is_next and {*children(other)} <= self.sorts.keys())

    def _inverses(self, term: Term, above: str) -> Iterator[Term]:
        if term in self.matrices and above != "^":
            yield term**-1
        elif is_a(term, "^") and term == children(term)[0] ** -1:
            yield children(term)[0]
        elif is_a(term, "+", "-", "*") and above == "*" and (checked := self.specimens.checked(term)):
            yield from [term**-1] * bool(shape(checked))
        elif is_a(term, "/") and term.names and above != "exponent":  # a fraction is upside down
            top, bottom = children(term)
            yield bottom if top == ONE else bottom / top

    def _factors(self, beside: frozenset[str], term: Term, above: str) -> Iterator[Term]:
        if is_a(term, "*", "/"):
            first, second = term.args
            yield from [first] * (second.weight <= 4 and bool(second.names))
            yield from [second] * (first.weight <= 4 and bool(first.names) and term.op == "*")
        is_summand = above in _SUMMAND and (above == "side" or not is_a(term, "+", "-")) and term != ZERO
        for letter in self.numbers if is_summand else ():
            above_line, below_line = children(term) if is_a(term, "/") else (term, ONE)
            yield from [times(letter, term)] * (letter not in factors_of(below_line))
            yield from [term / letter] * (letter not in factors_of(above_line))
        for matrix in self.matrices:
            # One that stands on the other side alone is more likely orthogonal, or a projection.
            inverses = [matrix**-1] * (matrix**-1 in self.written)
            for factor in (matrix, matrix.T, *inverses) if matrix.names <= beside else ():
                yield from (product([factor, *factors_of(term)]), term * factor) * is_summand
                if is_a(term, "*"):
                    yield term.args[0] * factor * term.args[1]

    def products(self, residue: Term, points: Sequence[Evaluation]) -> Iterator[tuple[Term, bool]]:
        """Short products of the step's factors that equal the residue, each with whether it must be negated."""
        parts = (factors_of(part) for whole in subterms(*self.sides) for part in summands(whole))
        cores = [ONE, *(product(f for f in part if f.names and f not in self.numbers) for part in parts)]
        cores += [apply("norm", vector) ** 2 for vector in self.vectors]
        cores += [first.T * second for first, second in combinations(self.vectors[:_MOST_LETTERS], 2)]
        normed = dict.fromkeys(part.args[0] for part in applications(self.sides, "norm"))
        crossed = [first.T * second for first, second in combinations([*normed][-_MOST_NORMS:], 2)]
        spreads = [
            children(part)[1] for part in subterms(*self.sides) if children(part)[:1] == (Name("Var"),)
        ]
        cores += [_mean(u * v) - _mean(u) * _mean(v) for u, v in combinations(dict.fromkeys(spreads), 2)]
        cores += [first * second for first in self.matrices for second in (*self.matrices, *self.vectors)]
        cores = sorted((core for core in dict.fromkeys(cores) if core.weight <= 13), key=lambda c: c.weight)
        letters = [(letter, power) for power in (1, -1) for letter in self.numbers]
        choices = [c for size in range(5) for c in combinations_with_replacement(range(len(letters)), size)]

        def values(term: Term) -> np.ndarray:
            return np.array([self.specimens.value(term, at) for at in points])

        table = np.vstack([*(values(letter) ** power for letter, power in letters), values(ONE)])
        quotients = values(residue) / table[[(*c, -1, -1, -1, -1)[:4] for c in choices]].prod(axis=1)
        for core in dict.fromkeys([*cores[:_MOST_CORES], *crossed]):
            ratios = quotients / values(core)
            for row in np.flatnonzero(np.ptp(ratios, axis=1) < 1e-9 * abs(ratios[:, 0]))[:1]:
                if factor := small_rational(ratios[row, 0]):
                    yield _monomial(abs(factor), [letters[i] for i in choices[row]], core), factor < 0


def constants(
    side: Term, residue: Callable[[Term], float] | None, tolerance: float, *, guess: bool
) -> Iterator[Change]:
    """Each number, or unwritten 1, with the value at which the residue is 0. To `guess` is to try multiples."""
    for old, new, whole in everywhere(side, "side", _slots):
        [slot] = (part for part in subterms(new) if isinstance(part, _Slot))
        samples = [residue(replace(whole, {slot: number(c)})) for c in (1, 2, 3) if residue]
        solved = [small_rational(root, tolerance) for root in _roots(*samples)] if samples else []
        for value in (*solved, *(slot.value * ratio for ratio in _RATIOS if guess)):
            if value and value > 0 and value != slot.value:
                part, edited = (replace(term, {slot: number(value)}) for term in (new, whole))
                yield "constant", old, part, edited


def _roots(low: float, middle: float, high: float) -> list[float]:
    """Of the parabola, and of the quotient of two lines, that has these values at 1, 2 and 3."""
    slope, bend = (high - low) / 2, (high + low) / 2 - middle
    if not (abs(slope) + abs(bend) > 0):
        return []
    bottom = 2 * low * high - middle * (low + high)
    roots = [2 + middle * (high - low) / bottom] if bottom else []
    if abs(bend) > 1e-9 * abs(slope) and (square := slope * slope - 4 * bend * middle) >= 0:
        roots += [2 + (sign * square**0.5 - slope) / (2 * bend) for sign in (1, -1)]
    return roots


def _slots(term: Term, above: str) -> Iterator[Term]:
    is_inner_sum = above in ("+", "-") and is_a(term, "+", "-")
    if isinstance(term, Number):
        if above != "exponent" and term != ZERO and (term, above) != (ONE, "/"):
            yield _Slot(term.value)
    elif above in (*_SUMMAND, "denominator", "sqrt") and not is_inner_sum:
        parts = [part for f in factors_of(term) for part in (children(f) if is_a(f, "/") else [f])]
        has_number = any(not f.names and f != ONE for part in parts for f in factors_of(part))
        yield from [times(_Slot(Fraction(1)), term)] * (not has_number)


def _powers(term: Term, above: str) -> Iterator[Term]:
    match term:
        case Apply("sqrt", (inner,)):
            yield inner
        case Apply("^", (base, exponent)):
            yield from (base, base ** negated(exponent))
            yield from (base**power for power in _EXPONENTS if not exponent.names)
        case Apply("+" | "-" as op, (first, Apply("+" | "-") as bracket)):
            yield Apply(op, (first, bracket**2))
        case _ if (
            term.names and not is_a(term, "row") and above not in ("^", "call", "entry", "bound", "sqrt")
        ):
            if above in ("*", "/", "denominator", "side") or not is_a(term, "+", "-", "*", "/"):
                yield from (term**2, term**-1, apply("sqrt", term))


def _first_sign(term: Term, above: str) -> Iterator[Term]:
    """-a - b for a - b."""
    if is_a(term, "-") and not is_a(first := children(term)[0], "+", "-", "neg"):
        yield negated(first) - children(term)[1]


def _without_a_term(term: Term, above: str) -> Iterator[Term]:
    if is_a(term, "+", "-"):
        first, second = term.args
        yield first
        if not is_a(first, "+", "-"):
            yield second if term.op == "+" else negated(second)


def _without_a_number(term: Term, above: str) -> Iterator[Term]:
    match term:
        case Apply("*" | "/", (rest, Number())) | Apply("*", (Number(), rest)):
            yield rest


def _joined_means(term: Term, above: str) -> Iterator[Term]:
    """E[X] E[Y] for E[XY], which is right only of independent variables."""
    *before, first, second = [ONE, ONE, *factors_of(term)]
    if above != "*" and all(children(factor)[:1] == (Name("E"),) for factor in (first, second)):
        yield product([*before[2:], _mean(children(first)[1] * children(second)[1])])


def _exchanged(term: Term, above: str) -> Iterator[Term]:
    """u v^T for v u^T, within a product."""
    factors = factors_of(term) if above != "*" else []
    for place, (first, second) in enumerate(pairwise(factors)):
        if isinstance(first, Name) and is_a(second, "T") and children(second) != (first,):
            yield product([*factors[:place], children(second)[0], first.T, *factors[place + 2 :]])


def _brackets(term: Term, above: str) -> Iterator[Term]:
    """A power or a factor is taken over a whole sum, or over one summand only."""
    match term:
        case Apply("+" | "-" as op, (first, Apply("^", (base, exponent)))) if not first.names:
            yield Apply(op, (first, base)) ** exponent
        case Apply("^", (Apply("+" | "-" as op, (first, second)), exponent)) if not first.names:
            yield Apply(op, (first, second**exponent))
        case Apply("+" | "-" as op, (Apply("*", (factor, first)), second)):
            yield factor * Apply(op, (first, second))
        case Apply("*", (factor, Apply("+" | "-" as op, (first, second)))):
            yield Apply(op, (times(factor, first), second))


def _mean(term: Term) -> Term:
    return apply("entry", Name("E"), term)


def _monomial(factor: Fraction, letters: list[tuple[Term, int]], core: Term) -> Term:
    def powers(sign: int, whole: int) -> list[Term]:
        counts = {letter: letters.count((letter, sign)) for letter, power in letters if power == sign}
        return [number(whole)] * (whole != 1) + [x if n == 1 else x**n for x, n in counts.items()]

    top = product([*powers(1, factor.numerator), *factors_of(core) * (core != ONE)])
    return top / product(bottom) if (bottom := powers(-1, factor.denominator)) else top
