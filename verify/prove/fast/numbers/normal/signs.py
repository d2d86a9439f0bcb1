"""The signs that a rational function can take, read from its factors and the bounds on its generators.

If x >= lo, a polynomial in x is a combination of powers of x - lo; if also x <= hi, of products of powers of
x - lo and hi - x. These are never negative, so coefficients of one sign give the polynomial that sign.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

from verify.prove.ratios import ONE, Ratio, expansion

Signs = frozenset[int]
ANY, NONZERO = frozenset({-1, 0, 1}), frozenset({-1, 1})
POSITIVE, NONNEGATIVE = frozenset({1}), frozenset({0, 1})
NEGATIVE, NONPOSITIVE = frozenset({-1}), frozenset({-1, 0})
NIL = frozenset({0})
SIGNS_OF = {"==": NIL, "!=": NONZERO, ">": POSITIVE, ">=": NONNEGATIVE, "<": NEGATIVE, "<=": NONPOSITIVE}

_EXPANSIONS, _FEW_EXPANSIONS = 120, 16  # per question; few while facts are being taken in
_MAX_BOUND_TERMS = 40
_MAX_EXPANDED_DEGREE = 60


def times(left: Signs, right: Signs) -> Signs:
    return frozenset(a * b for a, b in product(left, right))


def side(signs: Signs) -> int:
    """1 if never negative, -1 if never positive, else 0."""
    return 1 if signs <= NONNEGATIVE else -1 if signs <= NONPOSITIVE else 0


@dataclass(frozen=True)
class Bound:
    value: Ratio
    strict: bool


@dataclass(frozen=True)
class Expansion:
    """A polynomial written in powers of x - low and high - x, or in even powers of x if there is no bound."""

    index: int
    low: Bound | None
    high: Bound | None
    coefficients: list[Ratio]

    @property
    def sure(self) -> list[list[int]]:
        """For each kind of point, the weights that are positive there: at a closed end only one is left."""
        places, low, high = list(range(len(self.coefficients))), self.low, self.high
        ends = [places[:1]] * (not low.strict if low else not high)
        return [places, *ends, *[places[-1:] if low else places[:1]] * bool(high and not high.strict)]


class SignReader:
    def __init__(self, constant_sign: Callable[[Ratio], int | None]) -> None:
        self.constant_sign = constant_sign
        self.known: dict[str, Signs] = {}
        self.lower: dict[int, list[Bound]] = defaultdict(list)
        self.upper: dict[int, list[Bound]] = defaultdict(list)
        self.answers: dict[str, Signs] = {}  # final, since each is a single sign
        self.asked: dict[tuple[Ratio, int], Signs] = {}  # until more is known
        self.allowance = 0
        self.open: dict[tuple[str, frozenset[int]], Signs] = {}  # what this question has left undecided

    def learn(self, value: Ratio, signs: Signs) -> None:
        """Take it as true that `value` has one of these signs."""
        if value.constant is not None:
            return
        self.asked.clear()
        scale, factors = value.factors
        signs, rest = times(signs, POSITIVE if scale > 0 else NEGATIVE), ONE
        for factor, power in factors:
            if power < 0 or 0 not in signs:
                self._note(factor, NONZERO)
            found = self.of(factor, _FEW_EXPANSIONS) if len(factors) > 1 else ANY
            if 0 not in found and (power % 2 == 0 or len(found) == 1):
                signs = times(signs, found) if power % 2 else signs
            else:
                rest *= factor ** (2 - power % 2)
        if rest.constant is None:
            self._note(rest, signs)
            if side(signs) and len(rest.num) <= _MAX_BOUND_TERMS:
                for index in rest.generators:
                    self._solve_for(index, rest, signs)

    def bound(self, index: int, direction: int, value: Ratio, strict: bool) -> None:
        """The generator is above (direction 1) or below (-1) `value`."""
        bounds = (self.lower if direction > 0 else self.upper)[index]
        new = Bound(value, strict)
        for old in list(bounds):
            gap = (value - old.value).constant
            if gap is not None:
                if gap * direction < 0 or (gap == 0 and not strict):
                    return
                bounds.remove(old)
        bounds.append(new)
        self.asked.clear()
        bounds.sort(key=lambda bound: len(bound.value.generators))

    def _note(self, polynomial: Ratio, signs: Signs) -> None:
        self.known[polynomial.key] = self.known.get(polynomial.key, ANY) & signs
        self.asked.clear()

    def _solve_for(self, index: int, polynomial: Ratio, signs: Signs) -> None:
        if polynomial.degree(index) == 1:
            constant, slope = polynomial.coefficients(index)
            if (found := self.of(slope, _FEW_EXPANSIONS)) in (POSITIVE, NEGATIVE):
                for direction in (1, -1) if signs == NIL else (side(signs) * side(found),):
                    self.bound(index, direction, -constant / slope, 0 not in signs)

    def of(self, value: Ratio, expansions: int = _EXPANSIONS) -> Signs:
        if value.constant is not None:
            return frozenset({(value.constant > 0) - (value.constant < 0)})
        if (value, expansions) not in self.asked:
            self.allowance, self.open = expansions, {}
            self.asked[value, expansions] = self._ratio(value, frozenset())
        return self.asked[value, expansions]

    def _ratio(self, value: Ratio, gone: frozenset[int]) -> Signs:
        if value.constant is not None:
            return self.of(value)
        scale, factors = value.factors
        signs = POSITIVE if scale > 0 else NEGATIVE
        for factor, power in factors:
            found = self._polynomial(factor, gone)
            found = found - NIL if power < 0 else found
            signs = times(signs, found if power % 2 else frozenset(map(abs, found)))
        if len(factors) > 1 and len(signs) > 1:
            whole = ONE
            for factor, power in factors:
                whole *= factor ** (2 - power % 2)
            signs &= times(self.known.get(whole.key, ANY), POSITIVE if scale > 0 else NEGATIVE)
        return signs

    def _polynomial(self, polynomial: Ratio, gone: frozenset[int]) -> Signs:
        key = polynomial.key
        if key in self.answers:
            return self.answers[key]
        if (key, gone) in self.open:
            return self.open[key, gone]
        signs = self.known.get(key, ANY)
        if len(signs) > 1 and (constant := self.constant_sign(polynomial)):
            signs = frozenset({constant})
        expansions = self._expansions(polynomial, gone)
        while len(signs) > 1 and self.allowance > 0 and (found := next(expansions, None)):
            self.allowance -= 1
            signs &= self._combination(found, gone | {found.index})
        if len(signs) == 1:
            self.answers[key] = signs
        self.open[key, gone] = signs
        return signs

    def _combination(self, expanded: Expansion, gone: frozenset[int]) -> Signs:
        found: list[Signs] = []
        for coefficient in expanded.coefficients:
            found.append(self._ratio(coefficient, gone))
            if not side(frozenset().union(*found)):
                return ANY
        signs = frozenset().union(*found)
        strict = all(any(0 not in found[place] for place in places) for places in expanded.sure)
        return signs - NIL if strict else signs | NIL

    def _expansions(self, polynomial: Ratio, gone: frozenset[int]) -> Iterator[Expansion]:
        for index in reversed(polynomial.generators):
            if index in gone or polynomial.degree(index) > _MAX_EXPANDED_DEGREE:
                continue
            lower, upper = (
                [bound for bound in bounds[index] if gone.isdisjoint(bound.value.generators)]
                for bounds in (self.lower, self.upper)
            )
            pairs: list[tuple[Bound | None, Bound | None]] = list(product(lower, upper))
            # An end that varies may tell less than none: of 1 <= k <= n, nothing else may be known of n.
            pairs += [(low, None) for low in lower if all(high.value.generators for high in upper)]
            pairs += [(None, high) for high in upper if all(low.value.generators for low in lower)]
            for low, high in pairs:
                yield Expansion(
                    index,
                    low,
                    high,
                    expansion(polynomial, index, low.value if low else None, high.value if high else None),
                )
            has_no_fixed_end = all(bound.value.generators for bound in (*lower, *upper))
            if has_no_fixed_end and not any(polynomial.coefficients(index)[1::2]):
                yield Expansion(index, None, None, polynomial.coefficients(index))
