"""A sum of roots of rational functions: each root is replaced by a rational bound, and the rest is proved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from math import gcd, lcm, prod
from typing import Any

from flint import fmpz

from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import linear_form
from verify.language.tree import ZERO, Apply, Relation, Term, apply, number
from verify.prove.effort import GiveUp
from verify.prove.ratios import GENERATORS, ONE, RING, Ratio
from verify.prove.witnesses.functions.roots_and_powers import law_of_powers
from verify.prove.witnesses.positivity.regions_of_names import Region, by_powers
from verify.prove.witnesses.positivity.tangent_bounds import Guess, Root, bound_of
from verify.prove.witnesses.signed_forms import NOTHING, Form, added, constant, gap, plain
from verify.prove.witnesses.spelling import signed_sum

_MAX_INDEX = 7
_MAX_ROOTS = 8
_COMPARED, _TRIED = 12, 4  # sets of guesses
_SHARE = 0.6


def _total(guesses: dict[Root, Guess], rest: Ratio) -> Ratio:
    return sum((bound_of(r, g.kind, r.radicand, g.value) * r.sign for r, g in guesses.items()), rest)


def _size(guesses: dict[Root, Guess], rest: Ratio) -> int:
    """The terms of all the polynomials whose signs must be shown."""
    direct = [r.radicand - g.value**r.index for r, g in guesses.items() if g.kind == "itself"]
    return sum(len(ratio.num) for ratio in (_total(guesses, rest), *direct))


class RootSum:
    def __init__(self, region: Region, term: Term, strictly: bool) -> None:
        self.region, self.ground, self.strictly = region, region.ground, strictly
        self.parts = [self.ground.speller.number(part) * k for part, k in linear_form(term).items()]
        atoms = sorted({g for part in self.parts for g in part.generators} - {*region.generators})
        self.laws = {g: self._law(g) for g in atoms}

    def _law(self, generator: int) -> tuple[int, Ratio, Line]:
        """The power of an atom that is rational, its value, and the equation."""
        line: Line | None = None
        match self.ground.atom(generator):
            case Apply("sqrt", (x,)):
                index, line = 2, self.ground.theorem("sqrt-square", x=x)
            case Apply("^", (x, a)) if (index := (rational_value(a) or Fraction(1)).denominator) > 1:
                line = law_of_powers(self.ground, "exponent-product", x=x, a=a, b=number(index))
        if not line or not self.region.is_rational(value := self.ground.speller.number(sides(line.fact)[1])):
            raise GiveUp
        return index, value, line

    def _reduced(self, ratio: Ratio) -> tuple[Ratio, Form]:
        """With the powers of roots lowered, and the zero by which it exceeds that."""
        zero = NOTHING
        for generator, (index, value, line) in self.laws.items():
            lower = ratio.rewritten(generator, index, value)
            if lower != ratio:
                zero += plain((ratio - lower) / (Ratio.generator(generator) ** index - value)) * gap(line)
            ratio = lower
        return ratio, zero

    def _summands(self, ratio: Ratio) -> tuple[list[Root], Ratio]:
        """The roots, and the rational rest."""
        groups: dict[tuple[int, ...], dict[Any, Any]] = defaultdict(dict)
        for powers, amount in ratio.num.terms():
            groups[tuple(powers[g] for g in self.laws)][powers] = amount
        roots, rest = list[Root](), Ratio.of(0)
        for terms in groups.values():
            part = Ratio(RING.from_dict(terms), ratio.den)
            if self.region.is_rational(part):
                rest += part
                continue
            powers = {f.generators[0]: e for f, e in part.factors[1] if not self.region.is_rational(f)}
            if any(len(f.num) > 1 for f, _ in part.factors[1] if not self.region.is_rational(f)):
                raise GiveUp
            index = lcm(*(self.laws[g][0] // gcd(self.laws[g][0], e) for g, e in powers.items()))
            if not 1 < index <= _MAX_INDEX or len(roots) >= _MAX_ROOTS:
                raise GiveUp
            for sign, size in self._signed(part):
                roots.append(Root(sign, size, index, self._reduced(size**index)[0]))
        return roots, rest

    def _signed(self, part: Ratio) -> list[tuple[int, Ratio]]:
        """Its sign and size; or else those of its positive and of its negative terms."""
        with suppress(GiveUp):
            return [(1, part) if 1 in self.region.evident(part).signs else (-1, -part)]
        above = Ratio(RING.from_dict({m: value for m, value in part.num.terms() if value > 0}), part.den)
        if not above or above == part:
            raise GiveUp
        return [*self._signed(above), *self._signed(part - above)]

    def _rationalised(self, ratio: Ratio) -> tuple[Ratio, Form]:
        """With no square root in a sum that it divides by, and the zero by which it exceeds that."""
        top, bottom = ratio.top, ratio.bottom
        for factor, power in bottom.factors[1]:
            roots = [g for g in factor.generators if g in self.laws]
            if len(factor.num) > 1 and len(roots) == 1:
                conjugate = (factor.coefficients(roots[0])[0] * 2 - factor) ** power
                top, bottom = (self._reduced(part * conjugate)[0] for part in (top, bottom))
        if bottom == ratio.bottom:
            return self._reduced(top)[0] / bottom, self._reduced(top)[1] * plain(ONE / bottom)
        self.region.evident(bottom, strictly=True)
        left, zero = self._reduced(ratio.top * bottom - top * ratio.bottom)
        if left:
            raise GiveUp
        return top / bottom, zero * plain(ONE / (bottom * ratio.bottom))

    def by_fractions(self) -> Form:
        """A fraction is its own first root, and its tangents give the Cauchy-Schwarz inequality in Engel's form."""
        roots, rest = [], sum(self.parts, Ratio.of(0))
        for part in self.parts:
            with suppress(GiveUp):
                if len(part.den) > 1:
                    sign = 1 if 1 in self.region.evident(part).signs else -1
                    roots.append(Root(sign, part * sign, 1, part * sign))
                    rest -= part
        if not 2 < len(roots) <= _MAX_ROOTS:
            raise GiveUp
        return self._by_guesses(roots, rest)

    def by_roots(self) -> Form:
        parts = [self._rationalised(part) for part in self.parts]
        for unit, roots, rest in self._readings(sum((part for part, _ in parts), Ratio.of(0))):
            with suppress(GiveUp), self.ground.limited(work=self.ground.quest.work * _SHARE):
                return self.region.evident(unit) * self._by_guesses(roots, rest) + added(z for _, z in parts)
        raise GiveUp

    def _readings(self, ratio: Ratio) -> Iterator[tuple[Ratio, list[Root], Ratio]]:
        """A root that has a side to itself is first divided out; or last, one that makes the others rational at 1."""
        roots, rest = self._summands(ratio)
        for sign in (-1, 1) if not rest else ():
            if len(side := [root.value for root in roots if root.sign == sign]) == 1:
                factors = [f**e for f, e in side[0].factors[1] if not self.region.is_rational(f)]
                with suppress(GiveUp):
                    self.region.evident(unit := prod(factors, start=ONE), strictly=True)
                    yield unit, *self._summands(ratio / unit)
        yield ONE, roots, rest
        if len(roots) > 2 and not rest and all(root.index == 2 for root in roots):
            size = (roots[0].radicand.num * roots[0].radicand.den)(*[1] * GENERATORS)
            if (
                size > 0
                and size.height_bits() < 40
                and (free := prod(int(p) for p, e in (size.p * size.q).factor() if e % 2)) > 1
            ):
                unit = self.ground.speller.number(apply("sqrt", free))
                self.laws[unit.generators[0]] = self._law(unit.generators[0])
                yield unit, *self._summands(ratio / unit)

    def _by_guesses(self, roots: Sequence[Root], rest: Ratio) -> Form:
        drawn = {root: guess for root in roots if (guess := self._drawn(root))}
        roots = [root for root in roots if root not in drawn]
        known = sum((guess.value * root.sign for root, guess in drawn.items()), rest)
        for guesses in self._plans(roots, known):
            with suppress(GiveUp), self.ground.limited(work=self.ground.quest.work * _SHARE):
                return self._added_up(guesses | drawn, rest)
        raise GiveUp

    def _drawn(self, root: Root) -> Guess | None:
        """Its very value, if the radicand is a perfect power."""
        scale, factors = root.radicand.factors
        size = Fraction(*(int(fmpz(abs(part)).root(root.index)) for part in scale.as_integer_ratio()))
        value = prod((factor ** (power // root.index) for factor, power in factors), start=ONE * size)
        if root.index == 1 or value**root.index != root.radicand:
            return None
        with suppress(GiveUp):
            return Guess(-value if -1 in self.region.evident(value).signs else value, "itself")
        return None

    def _plans(self, roots: Sequence[Root], rest: Ratio) -> Iterator[dict[Root, Guess]]:
        if len(roots) < 2:
            yield {root: Guess(rest * -root.sign, "itself") for root in roots}
        if roots:
            from verify.prove.witnesses.positivity.root_guesses import Guesser  # only now, as it loads NumPy

            found = islice(Guesser(self.region, roots, rest).guesses(), _COMPARED)
            plans: dict[tuple[Ratio, bool], dict[Root, Guess]] = {}
            for guesses in sorted(found, key=lambda guesses: _size(guesses, rest)):
                is_direct = any(guess.kind == "itself" for guess in guesses.values())
                plans.setdefault((_total(guesses, rest), is_direct), guesses)
            yield from islice(plans.values(), _TRIED)

    def _added_up(self, guesses: dict[Root, Guess], rest: Ratio) -> Form:
        if not (total := _total(guesses, rest)):
            return self._without_slack(guesses)
        form = self.region.positive(total, self.strictly)
        found = [self._bounded(root, guess) for root, guess in guesses.items()]
        terms = [term for term, _ in found] + [self.ground.term(rest)] * bool(rest)
        fact = Relation(">" if self.strictly else ">=", signed_sum(terms), ZERO)
        return added(form for _, form in found) + gap(self.ground.by_form(fact, form))

    def _without_slack(self, guesses: dict[Root, Guess]) -> Form:
        """The bounds add up to 0. A strict inequality then needs that they are not all attained at once."""
        ground = self.ground
        forms = [self._bounded(root, guess)[1] for root, guess in guesses.items()]
        if not self.strictly:
            return added(forms)
        excesses = [
            (r.radicand - bound_of(r, g.kind, r.radicand, g.value) ** r.index) * r.sign
            for r, g in guesses.items()
        ]
        # Each excess of powers is the root's own excess times a factor, which is at most their sum.
        factors, zeros = [], []
        for root, guess in guesses.items():
            bound = bound_of(root, guess.kind, root.radicand, guess.value)
            t, b = self.region.evident(root.value), self.region.positive(bound, False)
            factors.append(added(t**j * b ** (root.index - 1 - j) for j in range(root.index)))
            zeros.append(constant(root.sign) * self._reduced(root.value**root.index)[1])
        others = (form * added(factors[:k] + factors[k + 1 :]) for k, form in enumerate(forms))
        whole = self.region.positive(sum(excesses, Ratio.of(0)), True) + added(zeros) + added(others)
        total = signed_sum([ground.term(root.value * root.sign) for root in guesses])
        rest = ground.term(_total(guesses, Ratio.of(0)))
        return gap(ground.by_form(Relation(">", total, rest), whole, added(factors)))

    def _bounded(self, root: Root, guess: Guess) -> tuple[Term, Form]:
        """The bound of the summand, and the form by which the summand exceeds it."""
        ground, k = self.ground, root.index
        bound = bound_of(root, guess.kind, root.radicand, guess.value)
        own, other = ground.term(root.value), ground.term(bound)
        a, b = (own, other)[:: root.sign]
        if k == 1 and guess.kind == "itself":
            line = ground.by_form(
                Relation(">=", a, b), self.region.positive((root.value - bound) * root.sign, False)
            )
        elif guess.kind == "itself":
            excess = self.region.positive((root.radicand - bound**k) * root.sign, False)
            larger = self.region.evident(root.value) if root.sign > 0 else self.region.positive(bound, False)
            zero = constant(root.sign) * self._reduced(root.value**k)[1]
            powers = ground.by_form(Relation(">=", a**k, b**k), excess + zero)
            line = by_powers(ground, [ground.by_form(Relation(">=", a, ZERO), larger), powers])
        else:
            line = ground.by_form(Relation(">=", a, b), self._by_means(root, guess, bound))
        return other if root.sign > 0 else -other, gap(line)

    def _by_means(self, root: Root, guess: Guess, bound: Ratio) -> Form:
        """The root and its bound differ by (root - guess)^2 times what is plainly positive."""
        k, ground = root.index, self.ground
        t, g = (
            gap(ground.by_form(Relation(">" if form.is_strict else ">=", ground.term(ratio), ZERO), form))
            for ratio in (root.value, guess.value)
            for form in [self.region.evident(ratio)]
        )
        if root.sign < 0:
            weights, below = range(k - 1, 0, -1), constant(k) * g ** (k - 1)
        elif guess.kind == "tangent":
            weights, below = range(1, k + 1), constant(k) * t**k
        else:
            weights, below = range(1, k), constant(k - 1) * t**k + g**k
        if not below.is_strict:
            raise GiveUp
        above = added(constant(w) * t**j * g ** (len(weights) - 1 - j) for j, w in enumerate(weights))
        if root.sign > 0 and guess.kind == "harmonic":
            above *= t
        # The bound is a function of the radicand, for which the root's power may be put.
        power, zero = root.value**k, self._reduced(root.value**k)[1]
        slope = (bound_of(root, guess.kind, power, guess.value) - bound) / ((power - root.radicand) or 1)
        square = plain(ground.term(root.value) - ground.term(guess.value)) ** 2
        return square * above / below + plain(slope * root.sign) * zero
