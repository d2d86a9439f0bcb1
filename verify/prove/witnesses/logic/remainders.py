"""Integers, each written as far as is known as a multiple plus a remainder, and the floors that this settles."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from fractions import Fraction
from math import floor
from typing import TypeGuard

from verify.kernel.evident import SIGNS
from verify.kernel.premises import Line
from verify.language.fact_terms import sides, sides_of
from verify.language.input_limits import rational_value
from verify.language.term_parts import is_a, op_of
from verify.language.tree import PI, ZERO, Apply, Fact, Property, Relation, Term, apply, number, subterms
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio, denominator, linear_parts
from verify.prove.witnesses.logic.contradicting import absurdity
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, Form, constant, gap, plain

Range = tuple[Term, tuple[int, Line], tuple[int, Line]]  # an integer, and its least and greatest values

_LARGEST = 130  # constant that is factored


def is_rounding(term: Term) -> TypeGuard[Apply]:
    return is_a(term, "floor", "ceil")


def periodic_part(term: Term) -> tuple[Term, Term] | None:
    """The argument and the period of (-1)^n, or of a sine or a cosine such as that of n*pi/2."""
    match term:
        case Apply("^", (base, exponent)) if base == number(-1) and exponent.names:
            return exponent, number(2)
        case Apply("sin" | "cos", (angle,)) if angle.names and PI in subterms(angle):
            return angle, 2 * PI
    return None


class Remainders:
    """The ground's own rewriting would remove the floors. Here a name gives way to them: n becomes 2*q + 1."""

    def __init__(self, ground: Ground, goal: Relation) -> None:
        self.ground, self.goal = ground, goal
        self.rules: dict[int, tuple[Ratio, Form]] = {}  # a generator exceeds its value by a form that is 0
        self.facts: list[Line] = []
        self.settled: list[Line] = []  # the equations of the floors that have a value
        self.integers: dict[int, Line | None] = {}
        self.quotients: set[Term] = set()  # the floors that stand for themselves

    def within(self, ground: Ground) -> Remainders:
        twin = copy(self)
        twin.ground, twin.rules, twin.integers = ground, dict(self.rules), dict(self.integers)
        twin.facts, twin.settled, twin.quotients = self.facts[:], self.settled[:], set(self.quotients)
        return twin

    def reduced(self, term: Term) -> tuple[Ratio, Form]:
        """Its value, and the zero by which it exceeds that."""
        value, zero = self.ground.speller.number(term), NOTHING
        for generator, (replacement, form) in self.rules.items():
            if generator in value.generators:
                self.ground.spend(0.05)
                before, value = value, value.rewritten(generator, 1, replacement)
                zero += plain((before - value) / (Ratio.generator(generator) - replacement)) * form
        return value, zero

    def difference(self, fact: Fact) -> tuple[Ratio, Form]:
        left, right = sides(fact)
        return self.reduced(left - right)

    def is_integer(self, generator: int) -> bool:
        if generator not in self.integers:
            fact = Property(self.ground.atom(generator), "integer")
            self.integers[generator] = self.ground.prove(fact, Tier.QUICK)
        return bool(self.integers[generator])

    def is_polynomial(self, value: Ratio) -> bool:
        """In integers, with rational coefficients."""
        return value.bottom == 1 and all(map(self.is_integer, value.generators))

    def whole_part(self, value: Ratio) -> Ratio:
        parts = (piece * floor(amount) for amount, piece in value.summands() if self.is_polynomial(piece))
        return sum(parts, Ratio.of(0))

    def integer(self, value: Ratio) -> Line:
        """That a polynomial with integer coefficients is an integer."""
        lines = (self.integers[generator] for generator in value.generators if self.is_integer(generator))
        return self.ground.step("evident", Property(self.ground.term(value), "integer"), *filter(None, lines))

    def shown(self, fact: Relation) -> Line | None:
        """If its sides differ by a constant that makes it true."""
        value, zero = self.difference(fact)
        if value.constant is None or not (form := constant(value.constant)).signs <= SIGNS[fact.op]:
            return None
        return self.ground.by_form(fact, form + zero)

    def contradiction(self) -> Line | None:
        for line in reversed(self.facts):
            value, zero = self.difference(line.fact)
            if value.constant is not None and not constant(value.constant).signs & gap(line).signs:
                return absurdity(gap(line) - zero - constant(value.constant), self.ground)
        return None

    def equations(self) -> Iterator[tuple[Line, Ratio, Form]]:
        """Those that are still open, as polynomials in integers."""
        for line in self.facts:
            if op_of(line.fact) == "==" and line not in self.settled:
                value, zero = self.difference(line.fact)
                if value.generators and self.is_polynomial(value):
                    yield line, value, zero

    def solve(self, line: Line, atom: Term | None = None) -> bool:
        """Make a rule of an equation: for this atom, or for an integer that it gives in terms of the others."""
        value, zero = self.difference(line.fact)
        choices = self.ground.speller.number(atom).generators if atom else value.generators
        for generator in sorted(choices, key=lambda generator: is_rounding(self.ground.atom(generator))):
            if not (parts := linear_parts(value, generator)) or parts[0].constant is None:
                continue
            slope, root = parts
            if atom or (
                self.is_integer(generator) and root == self.whole_part(root) and self._is_free(generator)
            ):
                self.rules[generator] = root, (gap(line) - zero) / plain(slope)
                return True
        return False

    def _is_free(self, generator: int) -> bool:
        """A floor keeps its place until its argument gives it a value, unless it is merely a quotient."""
        atom = self.ground.atom(generator)
        return not is_rounding(atom) or atom in self.quotients

    def floor_is(self, x: Term, integer: Line) -> Line:
        """Where x exceeds that integer by a constant below 1."""
        [n] = sides(integer.fact)
        bounds = self.shown(Relation("<=", n, x)), self.shown(Relation("<", x, n + 1))
        fact, values = Relation("==", apply("floor", x), n), {"x": x, "n": n}
        return self.ground.step(
            "theorem", fact, integer, *filter(None, bounds), name="floor-unique", values=values
        )

    def atoms(self) -> Iterator[Apply]:
        """Those in the facts and in the goal, inner ones first."""
        stated = (*(line.fact for line in self.facts), self.goal)
        for part in subterms(*sides_of(stated)):
            if isinstance(part, Apply) and self.generator(part) not in (None, *self.rules):
                yield part

    def generator(self, term: Term) -> int | None:
        value = self.ground.speller.number(term)
        return next((index for index in value.generators[:1] if value == Ratio.generator(index)), None)

    def evaluate(self, atom: Apply) -> Line | None:
        """An equation for a floor that is settled, or for any atom whose arguments have become constant."""
        ground, found = self.ground, [self.reduced(arg) for arg in atom.args]
        if atom.op == "floor":
            [x], [(value, _)] = atom.args, found
            whole = self.whole_part(value)
            if (value - whole).constant is not None:
                is_itself = whole == ground.speller.number(atom)
                return None if is_itself else self.floor_is(x, self.integer(whole))
            return self._shifted(atom, value, whole)
        if atom.op == "ceil":
            return ground.theorem("ceil-definition", x=atom.args[0])
        if (periodic := periodic_part(atom)) and (line := self._by_period(atom, *periodic)):
            return line
        constants = [number(value.constant) for value, _ in found if value.constant is not None]
        is_constant = found and len(constants) == len(found)
        if not is_constant or (exact := rational_value(apply(atom.op, *constants))) is None:
            return None
        equations = [self.shown(Relation("==", *pair)) for pair in zip(atom.args, constants, strict=True)]
        worked = ground.step("evident", Relation("==", apply(atom.op, *constants), number(exact)))
        return ground.equals(Relation("==", atom, number(exact)), worked, *filter(None, equations))

    def _by_period(self, atom: Apply, argument: Term, period: Term) -> Line | None:
        """Where the argument is a constant but for whole periods, the laws of the function give its value."""
        rounds = self.reduced(argument / period)[0]
        if (share := (rounds - self.whole_part(rounds)).constant) is None:
            return None
        integer = self.integer(self.whole_part(rounds))
        spelled = period * (sides(integer.fact)[0] + number(share))
        same = self.shown(Relation("==", argument, spelled))
        bare = self.ground.afresh([integer, *integer.uses])
        value, worked = bare.simplified(apply(atom.op, *atom.args[:-1], spelled))
        if value.names:
            return None
        return self.ground.equals(Relation("==", atom, value), worked, *filter(None, [same]))

    def _shifted(self, atom: Apply, value: Ratio, whole: Ratio) -> Line | None:
        """With a divisor that is no constant, floors can only be told alike by what is left in them."""
        ground, [x] = self.ground, atom.args
        floored = apply("floor", rest := ground.term(value - whole))
        if self.is_polynomial(value) or self.generator(atom) in self.reduced(floored)[0].generators:
            return None
        integer = self.integer(whole)
        [n] = sides(integer.fact)
        fact = ground.conclusion("floor-shift", x=rest, n=n)
        shift = ground.step("theorem", fact, integer, name="floor-shift", values={"x": rest, "n": n})
        same = self.shown(Relation("==", x, rest + n))
        return ground.equals(Relation("==", atom, floored + n), shift, *filter(None, [same]))

    def bounds(self) -> dict[int, dict[int, tuple[Fraction, Line]]]:
        """Of each integer, the best constant below it (at 1) and above it (at -1) that one fact gives."""
        found: dict[int, dict[int, tuple[Fraction, Line]]] = {}
        for line in self.facts:
            value, signs = self.difference(line.fact)[0], gap(line).signs
            if len(value.generators) != 1 or len(signs - {0}) != 1 or not self.is_polynomial(value):
                continue
            [generator] = value.generators
            if parts := linear_parts(value, generator):
                slope, root = (part.constant or Fraction(0) for part in parts)
                side = max(signs - {0}) * (1 if slope > 0 else -1)
                ends = found.setdefault(generator, {})
                if side not in ends or side * root > side * ends[side][0]:
                    ends[side] = root, line
        return found

    def rounded(self, generator: int, side: int, end: Fraction, line: Line) -> tuple[int, Line]:
        """One of `bounds`, as the nearest integer that it allows."""
        ground, atom = self.ground, self.ground.atom(generator)
        value, zero = self.difference(line.fact)
        slope = value.coefficients(generator)[1].constant or Fraction(0)
        beyond = side * (floor(side * end) if gap(line).is_strict else -floor(-side * end) - 1)
        form = (gap(line) - zero) / constant(slope) + constant(end - beyond)
        strict = ground.by_form(Relation(">" if side > 0 else "<", atom, number(beyond)), form)
        return beyond + side, tightened(strict, self.integer(Ratio.generator(generator)), ground)


def tightened(strict: Line, integer: Line, ground: Ground) -> Line:
    """From `t > 2` to `t >= 3`, and from `t < 2` to `t <= 1`."""
    term, end = sides(strict.fact)
    side = max(gap(strict).signs)
    a, b = (term, end)[::side]
    fact = Relation(">=", a, b + 1)
    line = ground.step("theorem", fact, strict, integer, name="integer-gap", values={"a": a, "b": b})
    bound = number((rational_value(end) or 0) + side)
    return ground.by_form(Relation(">=" if side > 0 else "<=", term, bound), constant(side) * gap(line))


def factor_range(state: Remainders) -> Range | None:
    """Where a product is a constant, as in x^2 - y^2 == 13 or x*y + x + y == 29, no factor is larger."""
    for line, value, zero in state.equations():
        if len(value.generators) != 2 or denominator(value) > 1:
            continue
        for scale, whole in _products(value):
            size, factors = (whole - value * scale).constant, whole.factors[1]
            linear = (f for f, _ in factors if f.num.total_degree() <= 1)
            if size and abs(size) <= _LARGEST and len(factors) > 1 and (factor := next(linear, None)):
                first, second = map(state.ground.term, (factor, whole / factor))
                fact = Relation("==", first * second, number(size))
                equation = state.ground.by_form(fact, plain(scale) * (gap(line) - zero))
                return _range_of_factor(factor, whole / factor, int(size), equation, state)
    return None


def _products(value: Ratio) -> Iterator[tuple[Ratio, Ratio]]:
    """Multiples of the polynomial, each with another constant term with which it may have factors."""
    yield Ratio.of(1), value - value.offset
    x, y = value.generators
    if value.degree(x) == value.degree(y) == 1 and (slope := value.coefficients(x)[1]).degree(y):
        yield slope.coefficients(y)[1], slope * value.coefficients(y)[1]


def _range_of_factor(factor: Ratio, other: Ratio, size: int, equation: Line, state: Remainders) -> Range:
    """The other factor is not 0, so its square is at least 1."""
    f, g, bound = state.ground.term(factor), state.ground.term(other), number(abs(size))
    ground = state.ground.afresh([state.integer(other)])
    excess = gap(equation) * plain(f * g + number(size))  # of (f*g)^2 over the square of the constant
    positive = ground.by_form(Relation(">", g**2, ZERO), constant(size**2) + excess, plain(f) ** 2)
    whole = ground.having(positive).theorem("integer-gap", a=g**2, b=ZERO)
    form = plain(f) ** 2 * gap(whole) - excess
    ground.learn(ground.by_form(Relation(">=", bound**2, f**2), form))
    high = ground.theorem("no-smaller-power", a=bound, b=f, k=number(2))
    low = ground.theorem("no-smaller-power", a=bound, b=-f, k=number(2))
    greatest = abs(size), ground.by_form(Relation("<=", f, bound), -gap(high))
    if natural := state.ground.prove(Relation(">=", f, ZERO), Tier.QUICK):
        return f, (0, natural), greatest
    return f, (-abs(size), ground.by_form(Relation(">=", f, number(-abs(size))), gap(low))), greatest
