"""The expansion of each function for large x: by its laws, and then by Taylor's formula."""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from verify.kernel.limit_steps import taylor
from verify.kernel.normal_form import whole_exponent
from verify.kernel.premises import Line
from verify.kernel.settled_terms import INFINITIES, compares_numbers
from verify.language.fact_terms import sides
from verify.language.shapes import shape, tidy
from verify.language.term_parts import is_a
from verify.language.tree import (
    INFINITY,
    ONE,
    PI,
    ZERO,
    Apply,
    Binder,
    Fact,
    Property,
    Relation,
    Term,
    apply,
    children,
    product,
    subterms,
    total,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.growth_scale import (
    Grains,
    GrowthScale,
    Monomial,
    Regrained,
    as_ratio,
    monomial_of,
    over,
)
from verify.prove.witnesses.tending.large_values import Rewritten

_MAX_LARGE_TERMS = 6
_DEFINED_BY_OTHERS = ("tan", "sinh", "cosh", "tanh", "acos", "ceil")


class Expansions(GrowthScale):
    """At order 0, a function whose arguments have limits is only its own limit plus a remainder."""

    def __init__(self, ground: Ground, limit: Binder, grains: Grains, order: int) -> None:
        super().__init__(ground, limit, grains)
        self.order = order

    def expanded(self, term: Term) -> Rewritten:
        if not self.moves(term):
            return self._constant(term)
        if term == apply("log", self.logarithms[-1]):
            return self.add_level(term)
        match term:
            case Apply("+" | "-" | "*" | "neg" | "/" as op, args) if not any(map(shape, args)):
                return self._rational(op, args, args[1] if op == "/" else None)
            case Apply("^", (base, exponent)) if (power := whole_exponent(exponent)) is not None:
                tree, lines = self._rational("^", (base,), base if power < 0 else None)
                return children(tree)[0] ** exponent, lines
            case Apply(op, args) if not any(map(shape, args)) and op != "scalar":
                values = [self.value(arg) for arg in args if not self._is_monomial(arg)]
                if len(values) == len(args) and not any(map(self.varies, values)):
                    equations = map(self.equation, args, fixed := tuple(map(self.term, values)))
                    return self.by_way_of(term, Apply(op, fixed), *equations)
                if not self.order and not (op == "log" and self._is_monomial(args[0])):
                    with suppress(GiveUp):
                        return self._continuous(term)
                return self._function(term)
        return self.opaque(term)

    def _rational(self, op: str, args: tuple[Term, ...], divisor: Term | None) -> Rewritten:
        found = [self.rewrite(arg) for arg in args]
        if divisor is not None and not self.value(divisor):
            raise GiveUp
        lines = dict.fromkeys(line for _, equations in found for line in equations)
        return Apply(op, tuple(tree for tree, _ in found)), tuple(lines)

    def _constant(self, term: Term) -> Rewritten:
        """It is rewritten only if something is known of it."""
        if self.ground.number(term)[0] == self.ground.speller.number(term):
            return term, ()
        simple, line = self.ground.simplified(term)
        return simple, (line,)

    def _continuous(self, term: Apply) -> Rewritten:
        if any(self.finite_limit(self.value(arg)) is None for arg in term.args):
            raise GiveUp
        value = Apply(term.op, tuple(self.tends(arg) if self.moves(arg) else arg for arg in term.args))
        if term.op in ("log", "sqrt", "^") and not self.compares(value.args[0], ">"):
            raise GiveUp
        self.limit_step(self.identity(term, term), self._constant(value)[0])
        return self.about_its_limit(term)

    def about_its_limit(self, term: Term) -> Rewritten:
        value = sides(self.limits[term].fact)[1]
        line = self.remainder(lambda rest: Relation("==", term, value + rest))
        return sides(line.fact)[1], (line,)

    def _taylor(self, op: str, argument: Term) -> Rewritten:
        """Of an argument that tends to the centre."""
        self.tends(argument)
        return self.by_equation(self.remainder(lambda rest: taylor(op, argument, max(self.order, 1), rest)))

    def _function(self, term: Apply) -> Rewritten:
        first, last = term.args[0], term.args[-1]
        match term.op:
            case "exp":
                return self._exp(first)
            case "log":
                return self._log(first)
            case "^":
                return self._power(first, last)
            case "sqrt":
                line = self.theorem("sqrt-power", x=first, a=ONE)
                return self.by_way_of(term, sides(line.fact)[0], self.turned(term, line))
            case "sin" | "cos":
                return self._wave(term)
            case "atan" | "asin" if self.finite_limit(self.value(first)) == 0:
                return self._taylor(term.op, first)
            case "atan" if self.finite_limit(self.value(first)) is None:
                return self.by_theorem("atan-reciprocal", x=first)
            case op if op in _DEFINED_BY_OTHERS:
                return self.by_theorem(f"{op}-definition", x=first)
            case "abs":
                return self.by_theorem(
                    "abs-above" if self.eventual_sign(first) >= 0 else "abs-below", x=first
                )
            case "min" | "max" as op:
                is_first = (self.eventual_sign(first - last) > 0) == (op == "max")
                return self.by_theorem(f"{op}-{'first' if is_first else 'second'}", x=first, y=last)
            case "binomial":
                return self.by_theorem("binomial-factorials", x=first, k=last)
            case "factorial" if self.tends(first) == INFINITY:
                return self._factorial(term, first)
            case "gamma":
                return self.by_theorem("gamma-factorial", x=first)
            case "factorial" if self.tends(first) == -ONE:
                law = self.theorem("factorial-step", x=first)
                later, earlier = sides(law.fact)
                undone = self.identity(term, earlier / (first + 1))
                return self.by_equation(self.equals(Relation("==", term, later / (first + 1)), undone, law))
            case "floor":
                return self._floor(term, first)
        return self._continuous(term)

    def _solved(self, term: Term, theorem: str, inner: Term, solution: Callable[[Apply], Term]) -> Rewritten:
        """By a standard limit at `inner`, from whose body `solution` gives the term back."""
        body = self.standard_limit(theorem, inner)
        assert isinstance(body, Apply)
        self.rewritten[body] = self.about_its_limit(body)
        return self.by_equation(self.identity(term, solution(body)))

    def _factorial(self, term: Term, inner: Term) -> Rewritten:
        if self.order < 2:
            return self._solved(term, "stirling", inner, lambda body: body * body.args[1])
        main = apply("sqrt", 2 * PI * inner) * inner**inner * apply("exp", -inner)
        return self._solved(term, "stirling-correction", inner, lambda body: (1 + body / inner) * main)

    def _floor(self, term: Term, inner: Term) -> Rewritten:
        if whole := self.far_ground().prove(Property(inner, "integer"), Tier.QUICK):
            return self.by_equation(self.far_ground().having(whole).need(Relation("==", term, inner)))
        ratio = self.value(inner)
        try:
            value = self.tends(inner)
        except GiveUp:
            return self.rounded(term, inner)
        if value not in INFINITIES:
            return self._settled_floor(inner, value)
        if self.order and ratio != self.value(self.x):
            return self.rounded(term, inner)
        if value == INFINITY:
            return self._solved(term, "floor-growth", inner, lambda body: body * inner)
        if not (is_a(inner, "neg")):
            turned = apply("neg", -inner)
            return self.by_way_of(term, apply("floor", turned), self.identity(inner, turned))
        self.tends(opposite := inner.args[0])
        return self._solved(term, "floor-growth-below", opposite, lambda body: body * opposite)

    def _settled_floor(self, inner: Term, value: Term) -> Rewritten:
        """It is constant in the end: one less than a whole limit that is approached from below."""
        whole = self.ground.simplified(apply("floor", value))[0]
        if self.eventual_sign(inner - whole) < 0:
            whole = tidy(whole - 1)
        return self.by_theorem("floor-unique", x=inner, n=whole)

    @abstractmethod
    def rounded(self, term: Term, inner: Term) -> Rewritten:
        """A floor, by its two bounds."""

    # Exponentials and logarithms

    def _parts(self, term: Term) -> tuple[list[tuple[Ratio, Monomial]], Ratio, Ratio]:
        """The terms that grow, the constant, and what is left, which tends to 0."""
        large, rest = list[tuple[Ratio, Monomial]](), self.value(term)
        while (constant := self.finite_limit(rest)) is None:
            if len(large) == _MAX_LARGE_TERMS:
                raise GiveUp
            large.append(self.lead(rest))
            rest = self.reduced(rest - large[-1][0] * as_ratio(large[-1][1]))
        return large, constant, self.reduced(rest - constant)

    def _exp(self, exponent: Term) -> Rewritten:
        large, constant, small = self._parts(exponent)
        if not (large or constant):
            return self._taylor("exp", exponent)
        term, powers = apply("exp", exponent), defaultdict[int, int](int)
        for coefficient, monomial in large:
            for multiple, piece in coefficient.summands():
                generator, power = self._exponential(multiple, piece, monomial)
                powers[generator] += power
        if term in self.rewritten:  # it has become an element
            return self.rewritten[term]
        for multiple, piece in constant.summands():  # so that exp(c) and exp(-c) are powers of one atom
            self.ground.number(apply("exp", self.term(piece / multiple.denominator)))
        growth = self.spelled(monomial_of(powers))
        parts = [ONE * apply("log", growth)] * bool(large) + [self.term(constant)] * bool(constant)
        parts += [exponent - total(parts)] * bool(small)
        regrouped = self.equation(exponent, total(parts))
        line = self.equals(Relation("==", term, apply("exp", total(parts))), regrouped)
        factors: list[Term] = []
        while len(parts) > 1:
            factors.insert(0, apply("exp", last := parts.pop()))
            law = self.theorem("exp-sum", x=total(parts), y=last)
            value = product([apply("exp", total(parts)), *factors])
            line = self.equals(Relation("==", term, value), line, law)
        if large:
            law = self.theorem("exp-log", a=ONE, x=growth)
            line = self.equals(Relation("==", term, product([growth**1, *factors])), line, law)
        return self.by_equation(line)

    def _exponential(self, multiple: Fraction, piece: Ratio, monomial: Monomial) -> tuple[int, int]:
        """exp(multiple*piece*monomial), as a power of an element."""
        levels = self.grains.levels
        for level, generator in enumerate(self.tower[1:]):
            if piece == 1 and monomial == ((generator, levels[level + 1]),):
                if (power := multiple * levels[level]).denominator == 1:
                    return self.tower[level], int(power)
                levels[level] *= power.denominator
                raise Regrained
        if (power := multiple * self.grains.exponentials).denominator > 1:
            self.grains.exponentials *= power.denominator
            raise Regrained
        exponent = self.times(self.term(piece / self.grains.exponentials), monomial)
        return self.element(apply("exp", exponent)), int(power)

    def _is_monomial(self, term: Term) -> bool:
        match term:
            case _ if term in self.logarithms or any(term == self.speller.atoms[g] for g in self.elements):
                return True
            case Apply("*", factors):
                return all(map(self._is_monomial, factors))
            case Apply("^", (base, exponent)):
                return self._is_monomial(base) and not self.moves(exponent)
        return False

    def _log(self, argument: Term) -> Rewritten:
        match argument:
            case Apply("exp", (inner,)):
                return self.by_theorem("log-exp", x=inner)
            case Apply("*", (left, right)) if self._is_monomial(argument):
                return self.by_theorem("log-product", x=left, y=right)
            case Apply("^", (base, exponent)) if self._is_monomial(base):
                return self.by_theorem("log-power", x=base, a=exponent)
        ratio = self.value(argument)
        coefficient, monomial = self.lead(ratio)
        if coefficient == 1 and not monomial:
            return self._taylor("log", argument)
        if self.sign(coefficient) < 0:
            raise GiveUp
        term, constant = apply("log", argument), self.term(coefficient)
        if ratio == as_ratio(monomial):
            other = self.spelled(monomial)
            return self.by_way_of(term, apply("log", other), self.equation(argument, other))
        if coefficient == 1:
            left, right = self.spelled(monomial), self.times(argument, over((), monomial))
        else:
            left, right = constant, argument / constant
        law = self.theorem("log-product", x=left, y=right)
        return self.by_law(term, law, self.identity(argument, left * right))

    def _power(self, base: Term, exponent: Term) -> Rewritten:
        term = base**exponent
        if base == -ONE:
            return self._bounded(term)
        if not (sign := self.eventual_sign(base)):
            law = self.theorem("power-of-zero", a=exponent)
            return ZERO, (self.equals(Relation("==", term, ZERO), law, self.equation(base, ZERO)),)
        factor = self.term(self.lead(self.value(base))[0]) if not self.moves(exponent) else ONE
        if sign > 0 and factor == ONE:
            return self.by_equation(self.theorem("exp-log", a=exponent, x=base), backwards=True)
        left, right = (factor, base / factor) if sign > 0 else (-ONE, -base)
        name = "base-product" if sign > 0 else "base-product-integer"
        law = self.theorem(name, x=left, y=right, a=exponent)
        return self.by_law(term, law, self.identity(base, left * right))

    # Sines and cosines

    def _wave(self, term: Apply) -> Rewritten:
        [angle] = term.args
        large, constant, small = self._parts(angle)
        if not (large or constant):
            return self._taylor(term.op, angle)
        parts = [self.times(self.term(coefficient), monomial) for coefficient, monomial in large]
        main = total(parts + [self.term(constant)] * bool(constant))
        if not small:
            return self._bounded(term)
        law = self.theorem(f"{term.op}-sum", x=main, y=angle - main)
        return self.by_law(term, law, self.identity(angle, main + (angle - main)))

    def _bounded(self, term: Term) -> Rewritten:
        """It stays as an atom, unless it has a constant value."""
        simple, line = self.far_ground(term).simplified(term)
        return (term, ()) if self.moves(simple) else (simple, (line,))

    # What the other finders know

    def far_ground(self, *terms: Term) -> Ground:
        """Where x is well past the start of each sum."""
        starts = [part.args[0] for part in subterms(*terms) if isinstance(part, Binder) and part.args]
        ends = [start for start in starts if start.names <= self.constants and start not in INFINITIES]
        facts = (Relation(">", self.logarithms[0], end) for end in (ZERO, *(tidy(end + 2) for end in ends)))
        return self.ground.assume(*(self.assume(fact).fact for fact in facts))

    def opaque(self, term: Term) -> Rewritten:
        """Of a term that is no function of numbers."""
        simple, line = self.far_ground(term).simplified(term)
        if any(self.moves(part) and (isinstance(part, Binder) or shape(part)) for part in subterms(simple)):
            raise GiveUp
        return self.by_equation(line)

    def eventually(self, fact: Fact) -> Line:
        if compares_numbers(fact):
            return super().eventually(fact)
        return self.far_ground(*sides(fact)).need(fact)
