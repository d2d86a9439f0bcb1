"""The scale of growth: x, its iterated logarithms, and exponentials. Limits and signs are read off leading terms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import combinations
from math import prod

from verify.kernel.evident import SIGNS, Evident
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import sides
from verify.language.substitution import replace
from verify.language.term_parts import times
from verify.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Binder,
    Fact,
    Relation,
    Term,
    apply,
    number,
    product,
    subterms,
    unsigned,
)
from verify.prove.effort import GiveUp
from verify.prove.ratios import Ratio
from verify.prove.witnesses.cofactors import Rewriter
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, written
from verify.prove.witnesses.spelling import Speller, signed_sum
from verify.prove.witnesses.tending.large_values import LargeValues, Rewritten

Monomial = tuple[tuple[int, int], ...]  # generators with their powers, of which none is 0
_MAX_LEVELS = 6
WORK_FOR_A_SIGN = 250


class TooCoarse(Exception):
    """More terms of Taylor's series might settle it."""


class Regrained(Exception):
    """A finer root is needed than the scale has, so the work starts again."""


class Undecided(Exception):
    """The answer depends on whether `split` holds."""

    def __init__(self, split: Relation) -> None:
        self.split = split


@dataclass
class Grains:
    """Which root of each iterated logarithm, and of every exponential, is an element of the scale."""

    levels: dict[int, int] = field(default_factory=lambda: defaultdict(lambda: 1))
    exponentials: int = 1


def monomial_of(powers: Mapping[int, int]) -> Monomial:
    return tuple(sorted((generator, power) for generator, power in powers.items() if power))


def over(top: Monomial, bottom: Monomial) -> Monomial:
    powers = defaultdict(int, top)
    for generator, power in bottom:
        powers[generator] -= power
    return monomial_of(powers)


def as_ratio(monomial: Monomial) -> Ratio:
    return prod((Ratio.generator(generator) ** power for generator, power in monomial), start=Ratio.of(1))


class GrowthScale(LargeValues):
    def __init__(self, ground: Ground, limit: Binder, grains: Grains) -> None:
        super().__init__(ground, limit)
        self.grains = grains
        self.speller = Speller(lambda divisor: True)  # each is shown not to be 0 when it is rewritten
        self.rewriter = Rewriter(self.speller, self._laws, lambda value: False, ground.spend, lambda *_: None)
        self.elements: set[int] = set()
        self.tower: list[int] = []  # the roots of x, log(x), log(log(x)) and so on
        self.logarithms: list[Term] = []  # those terms themselves
        self.trends: dict[Monomial, int] = {(): 0}
        whole = apply("floor", self.x)
        self.add_level(self.x if self.moves(replace(self.body, {whole: ZERO})) else whole)

    # The elements

    def add_level(self, term: Term) -> Rewritten:
        if len(self.tower) == _MAX_LEVELS:
            raise GiveUp
        grain = self.grains.levels[len(self.tower)]
        root = term if grain == 1 else term ** Fraction(1, grain)
        self.logarithms.append(term)
        self.tower.append(self.element(root))
        if grain > 1:
            exponent = number(Fraction(1, grain)) * grain
            power = self.theorem("exponent-product", x=term, a=number(Fraction(1, grain)), b=number(grain))
            whole = self.equals(Relation("==", root**grain, term**1), power, self.identity(exponent, ONE))
            line = self.equals(Relation("==", root**grain, term), whole, self.identity(term**1, term))
            self.rewritten[term] = root**grain, (line,)
        return self.rewritten[term]

    def element(self, term: Term) -> int:
        [generator] = self.speller.number(term).generators
        self.elements.add(generator)
        self.rewritten[term] = term, ()
        return generator

    def term(self, ratio: Ratio) -> Term:
        """It is an expansion already, and is left as it is."""
        term = self.speller.term(ratio)
        self.rewritten.setdefault(term, (term, ()))
        return term

    def spelled(self, monomial: Monomial) -> Term:
        atoms = self.speller.atoms
        return product(atoms[g] if power == 1 else atoms[g] ** power for g, power in monomial)

    def times(self, term: Term, monomial: Monomial) -> Term:
        return times(term, self.spelled(monomial))

    def value(self, term: Term) -> Ratio:
        return self.reduced(self.speller.number(self.rewrite(term)[0]))

    def reduced(self, ratio: Ratio) -> Ratio:
        return self.rewriter.number(ratio)[0]

    def _laws(self, atom: Term) -> Iterable[Line]:
        """Constants keep theirs, such as sqrt(2)^2 == 2."""
        return () if self.moves(atom) else self.ground.rewriter.laws(atom)

    def _by_expansions(self, fact: Relation, *uses: Line, form: Term = ZERO) -> Line:
        """The difference of the sides expands to `form`, whose sign is evident."""
        (left, before), (right, after) = map(self.rewrite, sides(fact))
        rest, zero = self.rewriter.number(self.speller.number(left - right - form))
        if rest:
            raise GiveUp
        if zero is not NOTHING:
            cofactors, lines = written(zero, self.speller.term)
            form, uses = cofactors if form == ZERO else form + cofactors, (*uses, *lines)
        witness = {} if form == ZERO else {"form": form}
        line = self.by_algebra(Relation(fact.op, left, right), *uses, **witness)
        return self.equals(fact, line, *before, *after)

    def equation(self, left: Term, right: Term) -> Line:
        fact = Relation("==", left, right)
        return self.identity(left, right) if left == right else self._by_expansions(fact)

    def varies(self, ratio: Ratio) -> bool:
        return self.moves(*(self.speller.atoms[generator] for generator in ratio.generators))

    def _is_tower(self, monomial: Monomial) -> bool:
        return all(generator in self.tower for generator, _ in monomial)

    def trend(self, monomial: Monomial) -> int:
        """1 if it tends to oo, -1 if it tends to 0, and 0 if it is 1."""
        if monomial not in self.trends:
            if self._is_tower(monomial):
                sign = 1 if min(monomial, key=lambda part: self.tower.index(part[0]))[1] > 0 else -1
            else:
                sign = self.sign(self.lead(self.value(apply("log", self.spelled(monomial))))[0])
            self.trends[monomial] = sign
        return self.trends[monomial]

    # Constants

    def sign(self, constant: Ratio) -> int:
        """Of one that is not 0."""
        if constant.constant is not None:
            return 1 if constant.constant > 0 else -1
        return self.sign_of_term(self.term(constant))

    def compares(self, constant: Term, op: str) -> bool:
        """Whether it is shown to stand so to 0."""
        self.ground.spend(0)  # the algebra done so far is not to be paid from this allowance
        return bool(self.ground.prove(Relation(op, constant, ZERO), work=WORK_FOR_A_SIGN))

    def sign_of_term(self, term: Term) -> int:
        for op, sign in ((">", 1), ("<", -1)):
            if self.compares(term, op):
                return sign
        self.require_nonzero(term)
        raise Undecided(Relation(">=", term, ZERO)) if term.names else GiveUp

    def require_nonzero(self, term: Term) -> None:
        if not self.compares(term, "!="):
            is_open = term.names and self.ground.number(term)[0]
            raise Undecided(Relation("==", term, ZERO)) if is_open else GiveUp

    # Leading terms

    def _pieces(self, polynomial: Ratio) -> dict[Monomial, Ratio]:
        """Its coefficients as a polynomial in the elements."""
        pieces: dict[Monomial, Ratio] = {}
        for value, powers in polynomial.monomials():
            key = monomial_of({g: power for g, power in powers.items() if g in self.elements})
            pieces[key] = as_ratio(over(monomial_of(powers), key)) * value + pieces.get(key, 0)
        return pieces

    def _largest(self, polynomial: Ratio) -> Monomial:
        return reduce(lambda a, b: b if self.trend(over(b, a)) > 0 else a, self._pieces(polynomial))

    def _leading(self, polynomial: Ratio, monomial: Monomial) -> Ratio:
        coefficient = self._pieces(polynomial).get(monomial, Ratio.of(0))
        for generator in coefficient.generators:
            if self.speller.atoms[generator] in self.rests:
                coefficient = coefficient.rewritten(generator, 1, Ratio.of(0))
        return coefficient

    def _coefficient(self, polynomial: Ratio, monomial: Monomial) -> Ratio:
        """The limit of the polynomial over a monomial that none of its own exceeds."""
        if self.varies(coefficient := self._leading(polynomial, monomial)):
            raise GiveUp  # it oscillates
        return coefficient

    def size(self, ratio: Ratio) -> Monomial:
        """The ratio is at most a constant times this."""
        return over(self._largest(ratio.top), self._largest(ratio.bottom)) if ratio else ()

    def lead(self, ratio: Ratio) -> tuple[Ratio, Monomial]:
        """c and m, where the ratio over m tends to c, and c is not evidently 0."""
        if not ratio:
            raise GiveUp
        top, bottom = (self._coefficient(part, self._largest(part)) for part in (ratio.top, ratio.bottom))
        if not (top and bottom):
            raise TooCoarse
        return self.reduced(top / bottom), self.size(ratio)

    def finite_limit(self, ratio: Ratio) -> Ratio | None:
        """None if it may grow."""
        if self.trend(self.size(ratio)) > 0:
            return None
        unit = self._largest(ratio.bottom)
        if not (bottom := self._coefficient(ratio.bottom, unit)):
            raise TooCoarse
        if bottom.constant is None:
            self.require_nonzero(self.term(bottom))
        return self.reduced(self._coefficient(ratio.top, unit) / bottom)

    # Limits

    def tends(self, term: Term) -> Term:
        """Its limit, for which `limits` then has a line."""
        if term not in self.limits:
            ratio = self.value(term)
            if (value := self.finite_limit(ratio)) is not None:
                self.limit_step(self.equation(term, self.plain_form(ratio)), self.term(value))
            else:
                self._diverges(term, *self.lead(ratio))
        return sides(self.limits[term].fact)[1]

    def _diverges(self, term: Term, coefficient: Ratio, monomial: Monomial) -> None:
        sign, growth = self.sign(coefficient), self.with_limit(monomial)
        if term in self.limits:
            return
        scaled = self.term(coefficient)
        if self.value(term) != coefficient * as_ratio(monomial):
            scaled = self.times(term, over((), monomial))
        value = self.tends(scaled) if self.moves(scaled) else scaled
        line = self.ground.need(Relation(">" if sign > 0 else "<", value, ZERO))
        form = times(scaled, growth)
        self.limit_step(self.equation(term, form), INFINITY if sign > 0 else -INFINITY, line)

    def plain_form(self, ratio: Ratio) -> Term:
        """Top and bottom are divided by the largest monomial of the bottom."""
        unit = self._largest(ratio.bottom)
        top, bottom = (self._divided(part, unit) for part in (ratio.top, ratio.bottom))
        if self.moves(bottom):
            self._signed(bottom, self._coefficient(ratio.bottom, unit), needs_direction=False)
        form = top if bottom == ONE else top / bottom
        self.rewritten.setdefault(form, (form, ()))
        return form

    def _divided(self, polynomial: Ratio, unit: Monomial) -> Term:
        parts = []
        for monomial, coefficient in self._pieces(polynomial).items():
            small = over(monomial, unit)
            self.with_limit(small)
            for factor, waves in self._by_waves(coefficient):
                size = unsigned(signed := self.term(factor))
                part = product([self.times(size, small), *waves])
                parts.append(part if size == signed else -part)
        return signed_sum(parts) if parts else ZERO

    def _by_waves(self, coefficient: Ratio) -> list[tuple[Ratio, list[Term]]]:
        """As a sum of multiples of products of atoms that are bounded but have no limit."""
        for generator in coefficient.generators:
            if self.moves(atom := self.speller.atoms[generator]) and atom not in self.rests:
                return [
                    (factor, [*waves, *[atom] * power])
                    for power, part in enumerate(coefficient.coefficients(generator))
                    if part
                    for factor, waves in self._by_waves(part)
                ]
        return [(coefficient, [])]

    def with_limit(self, monomial: Monomial) -> Term:
        """Its term, whose limit is then either known or plain."""
        term, powers = self.spelled(monomial), dict(monomial)
        is_plain = self._is_tower(monomial) and len({power > 0 for power in powers.values()}) < 2
        if is_plain or term in self.limits:
            return term
        for high, low in combinations(range(len(self.tower)), 2):
            grains = self.grains.levels
            if powers == {self.tower[low]: grains[low], self.tower[high]: -grains[high]}:
                links = (self.standard_limit("log-growth", inner) for inner in self.logarithms[high:low])
                if term != (form := product(links)):
                    self.limit_step(self.equation(term, form), ZERO)
                return term
        exponent = apply("log", term)
        grows = self.tends(ONE * exponent) == INFINITY
        line = self.turned(term, self.theorem("exp-log", a=ONE, x=term))
        self.limit_step(line, INFINITY if grows else ZERO)
        return term

    # Signs

    def eventual_sign(self, term: Term) -> int:
        ratio = self.value(term)
        return self.sign(self.lead(ratio)[0]) if ratio else 0

    def eventually(self, fact: Fact) -> Line:
        if not compares_numbers(fact):
            raise GiveUp
        term = fact.left if fact.right == ZERO else fact.left - fact.right
        lines = self._positive_parts(term)
        if Evident(line.fact for line in lines).holds(fact):
            alone = (line for line in lines if Evident([line.fact]).holds(fact))
            return next(alone, None) or self.step("evident", fact, *lines)
        line = self._sign_line(term, needs_direction=fact.op != "!=")
        assert isinstance(line.fact, Relation)
        if not SIGNS[line.fact.op] <= SIGNS[fact.op]:
            raise GiveUp
        return line

    def _positive_parts(self, term: Term) -> list[Line]:
        """The iterated logarithms that its sign may be evident from."""
        parts = set(subterms(term, under_binders=False))
        return [self.assume(Relation(">", level, ZERO)) for level in self.logarithms if level in parts]

    def _sign_line(self, term: Term, *, needs_direction: bool) -> Line:
        """It is a monomial times a quotient, whose top and bottom have the signs of their limits."""
        if not (ratio := self.value(term)):
            return self.equation(term, ZERO)
        monomial, lines, parts = self.lead(ratio)[1], [], []
        for polynomial in (ratio.top, ratio.bottom):
            unit = self._largest(polynomial)
            parts.append(self._divided(polynomial, unit))
            limit = self._coefficient(polynomial, unit)
            lines += self._signed(parts[-1], limit, needs_direction=needs_direction)
        form = self.times(parts[0] if parts[1] == ONE else parts[0] / parts[1], monomial)
        lines += self._positive_parts(self.spelled(monomial))
        signs = Evident(line.fact for line in lines).signs(form)
        fact = Relation(next(op for op in (">", "<", "!=") if signs <= SIGNS[op]), term, ZERO)
        if fact not in self.shown:
            self.shown[fact] = self._by_expansions(fact, *lines, form=form)
        return self.shown[fact]

    def _signed(self, plain: Term, limit: Ratio, *, needs_direction: bool) -> list[Line]:
        """What shows that a term whose limit is plain has the sign of that limit."""
        if needs_direction or limit.constant is not None:
            op = ">" if self.sign(limit) > 0 else "<"
        else:
            self.require_nonzero(self.term(limit))
            op = "!="
        if Evident(()).holds(fact := Relation(op, plain, ZERO)):
            return []
        if not self.moves(plain):
            return [self.ground.need(fact)]
        self.shown[Relation("!=", plain, ZERO)] = self.assume(fact)
        return [self.assume(fact)]
