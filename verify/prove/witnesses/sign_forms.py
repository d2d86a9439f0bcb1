"""The sign of a quotient of polynomials, with the form that shows it: by factors, and by expanding about bounds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from math import comb
from typing import Protocol

from verify.kernel.evident import ANY, SIGNS, Evident, sum_signs
from verify.kernel.premises import Line
from verify.language.tree import ZERO, Fact, Relation, Term
from verify.prove.ratios import Ratio, expansion, linear_parts
from verify.prove.witnesses.signed_forms import UNIT, Form, added, constant, gap, plain

_EXPANSIONS = 150  # for one question
_OPS = {signs: op for op, signs in SIGNS.items()}

Signed = tuple[Ratio, Form]  # the form multiplies out to the ratio
Bound = tuple[Ratio, Form] | None  # an end, and the distance to it, which is not negative


class Host(Protocol):
    def atom(self, generator: int) -> Term: ...
    def term(self, value: Ratio) -> Term: ...
    def signed(self, line: Line) -> Signed: ...
    def bounds_of(self, atom: Term) -> Iterable[Line]: ...
    def by_form(self, fact: Fact, form: Form, multiplier: Form = ...) -> Line: ...
    def nonzero(self, term: Term) -> Line: ...
    def spend(self, units: float) -> None: ...


class SignReader:
    def __init__(self, host: Host) -> None:
        self.host = host
        self.facts: list[Signed] = []  # none is negative, though one may only be known not to be 0
        self.by_factor: dict[Ratio, list[Signed]] = defaultdict(list)
        self.by_generator: dict[int, list[Signed]] = defaultdict(list)  # the facts that have a sign
        self.ends: dict[
            tuple[int, Form], tuple[bool, Signed]
        ] = {}  # whether it is an upper one, and the bound
        self.asked: dict[tuple[Ratio, frozenset[int]], Form] = {}  # during the present question
        self.found: dict[Ratio, Form] = {}
        self.weakly: dict[Ratio, Form] = {}  # with a sign that may not be the sharpest
        self.open: set[Ratio] = set()
        self.met: set[int] = set()
        self.allowance = _EXPANSIONS

    def learn(self, ratio: Ratio, form: Form) -> None:
        ratio, form = (-ratio, -form) if 1 not in form.signs else (ratio, form)
        self.facts.append((ratio, form))
        for factor, _ in ratio.factors[1]:
            self.by_factor[factor].append((ratio, form))
        for generator in ratio.generators if form.has_sign else ():
            self.by_generator[generator].append((ratio, form))
        self.asked = {}
        self.found = {known: found for known, found in self.found.items() if found.is_strict}

    def meet(self, generators: Iterable[int]) -> None:
        """Take in what is known of these atoms."""
        for generator in generators:
            if generator not in self.met:
                self.met.add(generator)
                atom = self.host.atom(generator)
                if (signs := Evident(()).signs(atom)) != ANY:
                    self.learn(Ratio.generator(generator), Form(signs, leaf=atom))
                for line in self.host.bounds_of(atom):
                    self.learn(*self.host.signed(line))

    def sign(self, ratio: Ratio, gone: frozenset[int] = frozenset(), *, weak: bool = False) -> Form:
        """A form that multiplies out to `ratio`. The bounds of the generators in `gone` have been used.

        With `weak`, the first sign that is found will do, and no strict one is looked for.
        """
        if not self.open:
            self.allowance, self.asked = _EXPANSIONS, {}
        if ratio.constant is not None:
            return constant(ratio.constant)
        self.meet(ratio.generators)
        if self.open and ratio.bottom == 1 and self._is_free(ratio):
            return plain(ratio)
        scale, factors = ratio.factors
        above, below = constant(scale), UNIT
        for factor, power in factors:
            form = (
                self._of_factor(factor, gone, weak or power < 0)
                if power % 2
                else self._squared(factor, gone, weak)
            )
            if self.open and power % 2 and not form.has_sign and not _has_like_signs(ratio):
                return plain(ratio)  # within a question only a sign is of use
            if power > 0:
                above *= form**power
            else:
                below *= self._both(factor, form, self._nonzero(factor, proved=True)) ** -power
        if not above.has_sign and len(factors) > 1 and below is UNIT and _has_like_signs(ratio):
            whole = self._of_factor(ratio, gone, weak)  # b^3 + c^3 shows its sign better than its factors do
            above = whole if whole.has_sign else above
        return above / below

    def _is_free(self, ratio: Ratio) -> bool:
        """Whether it has an odd degree in a generator that no fact bounds, and so takes both signs."""
        return any(not self.by_generator[g] and ratio.degree(g) % 2 for g in ratio.generators)

    def _squared(self, factor: Ratio, gone: frozenset[int], weak: bool) -> Form:
        """Under an even power, only whether it is 0 matters."""
        return self._nonzero(factor) or (plain(factor) if weak else self._of_factor(factor, gone, False))

    def _of_factor(self, factor: Ratio, gone: frozenset[int], weak: bool) -> Form:
        if factor in self.found:
            return self.found[factor]
        if weak and factor in self.weakly:
            return self.weakly[factor]
        if factor in self.open:
            return plain(factor)
        if (factor, gone) in self.asked:
            return self.asked[factor, gone]
        self.open.add(factor)
        try:
            best = self._nonzero(factor) or plain(factor)
            for form in self._readings(factor, gone, weak):
                best = self._both(factor, best, form)
                if len(best.signs) <= 1 or (weak and best.has_sign):
                    break
        finally:
            self.open.discard(factor)
        if best.has_sign:
            self.weakly[factor] = best
            if weak and not best.is_strict:
                return best
        if best.is_strict or not self.open:
            self.found[factor] = best
        self.asked[factor, gone] = best
        return best

    def _readings(self, factor: Ratio, gone: frozenset[int], weak: bool) -> Iterator[Form]:
        """A fact that divides by the factor comes last: it may be what needs the factor's sign."""
        facts = sorted(self.by_factor.get(factor, ()), key=lambda fact: len(fact[0].factors[1]))
        dividing = [fact for fact in facts if dict(fact[0].factors[1])[factor] < 0]
        yield from self._as_factor_of([fact for fact in facts if fact not in dividing], factor, gone)
        if not self._is_free(factor):
            for generator in reversed(factor.generators):
                if generator not in gone:
                    yield from self._expansions(factor, generator, gone | {generator}, weak)
        yield from self._as_factor_of(dividing, factor, gone)

    def _as_factor_of(self, facts: list[Signed], factor: Ratio, gone: frozenset[int]) -> Iterator[Form]:
        for ratio, form in facts:
            if form.has_sign and (rest := self.sign(ratio / factor, gone)).is_strict:
                yield form / rest

    def _nonzero(self, factor: Ratio, *, proved: bool = False) -> Form | None:
        """As a factor of what is not 0. With `proved`, it stands in a denominator, so it has been shown not to be."""
        for ratio, form in self.by_factor.get(factor, ()):
            if 0 not in form.signs and dict(ratio.factors[1])[factor] > 0:
                if (rest := ratio / factor).constant:
                    return form / plain(rest)
                return self._stated(factor, "!=", form, plain(rest))
        if not proved:
            return None
        return Form(SIGNS["!="], leaf=lambda: gap(self.host.nonzero(self.host.term(factor))))

    def _stated(self, factor: Ratio, op: str, form: Form, multiplier: Form = UNIT) -> Form:
        """The factor itself, with its sign shown in a step of its own."""

        @cache
        def line() -> Line:
            return self.host.by_form(Relation(op, self.host.term(factor), ZERO), form, multiplier)

        return Form(SIGNS[op], leaf=lambda: Form(SIGNS[op], leaf=self.host.term(factor), line=line()))

    def _both(self, factor: Ratio, first: Form, second: Form | None) -> Form:
        """Two forms of one factor, such as one that is not negative and one that is not 0."""
        if second is None or first.signs <= second.signs:
            return first
        if second.signs <= first.signs:
            return second
        one, other = (self._stated(factor, _OPS[form.signs], form) for form in (first, second))
        return Form(first.signs & second.signs, "both", (one, other))

    def _expansions(
        self, polynomial: Ratio, generator: int, gone: frozenset[int], weak: bool
    ) -> Iterator[Form]:
        lows, highs = self._bounds(generator, gone)
        ranges: list[tuple[Bound, Bound]] = [(low, high) for low in lows for high in highs]
        ranges = [*((low, None) for low in lows), *ranges, *((None, high) for high in highs)]
        coefficients = polynomial.coefficients(generator)
        if not any(coefficients[1::2]):
            square = (self._nonzero(Ratio.generator(generator)) or plain(Ratio.generator(generator))) ** 2
            if form := self._series(coefficients[::2], lambda k: square**k, gone, weak):
                yield form
        for low, high in ranges:
            if self.allowance > 0 and (form := self._about(polynomial, generator, low, high, gone, weak)):
                yield form

    def _about(
        self, polynomial: Ratio, generator: int, low: Bound, high: Bound, gone: frozenset[int], weak: bool
    ) -> Form | None:
        """In powers of the distance to one end, or in Bernstein's basis between two."""
        self.allowance -= 1
        self.host.spend(0.05)
        values = expansion(polynomial, generator, low[0] if low else None, high[0] if high else None)
        if not (low and high):
            distance = (low or high or (None, UNIT))[1]
            return self._series(values, lambda k: distance**k, gone, weak)
        degree, above, below = len(values) - 1, low[1], high[1]
        if not (width := self.sign(high[0] - low[0], gone)).signs <= SIGNS[">"]:
            return None
        # Both distances may be 0, though not at once: so a strict sign is shown by a constant set aside.
        spare = min(
            (value.constant / comb(degree, k) for k, value in enumerate(values) if value.constant),
            key=abs,
            default=0,
        )
        if not all(value.constant for value in values) or above.is_strict or below.is_strict:
            spare = 0
        values = [value - spare * comb(degree, k) for k, value in enumerate(values)]
        form = self._series(values, lambda k: above**k * below ** (degree - k), gone, weak)
        return form and constant(spare) + form / width**degree

    def _series(
        self, values: list[Ratio], basis: Callable[[int], Form], gone: frozenset[int], weak: bool
    ) -> Form | None:
        """The sum of values[k]*basis(k), if the values share a sign."""
        parts: dict[int, Form] = {}
        signs = SIGNS["=="]
        for place in sorted(range(len(values)), key=lambda k: len(values[k].num)):
            if values[place]:
                parts[place] = self.sign(values[place], gone, weak=weak)
                if (signs := sum_signs(signs, parts[place].signs)) == ANY or not parts[place].has_sign:
                    return None
        return added(parts[place] * basis(place) for place in sorted(parts))

    def _bounds(self, generator: int, gone: frozenset[int]) -> tuple[list[Signed], list[Signed]]:
        """The lower and the upper ones, the tighter of two constants alone, and constants first."""
        ends: tuple[list[Signed], list[Signed]] = [], []
        for ratio, form in list(self.by_generator[generator]):
            if ratio.degree(generator) == 1 and gone.isdisjoint(set(ratio.generators) - {generator}):
                if (generator, form) not in self.ends:
                    self._solve(ratio, form, generator, gone)
                if found := self.ends.get((generator, form)):
                    ends[found[0]].append(found[1])
        return _tightest(ends[0], -1), _tightest(ends[1], 1)

    def _solve(self, ratio: Ratio, form: Form, generator: int, gone: frozenset[int]) -> None:
        if (parts := linear_parts(ratio, generator)) and (of_slope := self.sign(parts[0], gone)).is_strict:
            is_high = -1 in of_slope.signs
            self.ends[generator, form] = is_high, (parts[1], form / (-of_slope if is_high else of_slope))


def _has_like_signs(polynomial: Ratio) -> bool:
    return polynomial.bottom == 1 and len({value > 0 for value in polynomial.num.coeffs()}) == 1


def _tightest(ends: list[Signed], direction: int) -> list[Signed]:
    fixed = [end for end in ends if end[0].constant is not None]
    fixed.sort(key=lambda end: (direction * (end[0].constant or 0), not end[1].is_strict))
    return [*fixed[:1], *(end for end in ends if end[0].constant is None)]
