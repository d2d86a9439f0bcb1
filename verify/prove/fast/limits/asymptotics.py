"""The expansion of a term as its variable tends to infinity. Finding one shows that the term is defined
there."""

from __future__ import annotations

from fractions import Fraction
from math import factorial

from flint import fmpq

from verify.language.input_limits import rational_value
from verify.language.substitution import substitute
from verify.language.tree import PI, Apply, Binder, Name, Property, Term, apply, number, product, total
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.limits.expansions import Arithmetic, Expansion, constant
from verify.prove.fast.limits.scale import UNIT, Scale, iterated_log
from verify.prove.fast.numbers.normal import discrete, powers, trigonometry
from verify.prove.ratios import ONE, Ratio, fraction

_MAX_WRITTEN_OUT = 20
_MAX_INTEGER_POWER = 200


def _in_other_words(term: Term) -> Term | None:
    """An equal term with the same domain, in fewer functions."""
    match term:
        case Apply("sqrt", (u,)):
            return u ** Fraction(1, 2)
        case Apply("tan", (u,)):
            return apply("sin", u) / apply("cos", u)
        case Apply("cos", (u,)):
            return apply("sin", u + PI / 2)
        case Apply("sinh", (u,)):
            return (apply("exp", u) - apply("exp", -u)) / 2
        case Apply("cosh", (u,)):
            return (apply("exp", u) + apply("exp", -u)) / 2
        case Apply("tanh", (u,)):
            return apply("sinh", u) / apply("cosh", u)
        case Apply("asin", (u,)):
            return 2 * apply("atan", u / (1 + apply("sqrt", 1 - u * u)))
        case Apply("acos", (u,)):
            return PI / 2 - apply("asin", u)
        case Apply("ceil", (u,)):
            return -apply("floor", -u)
        case Apply("max", (u, v)):
            return (u + v + apply("abs", u - v)) / 2
        case Apply("min", (u, v)):
            return (u + v - apply("abs", u - v)) / 2
    return None


class Expander:
    """`context` may say of `variable` only that it is large, or an integer; and of `residue`, that it is one.

    `residue` is the phase that stands for an integer variable itself, as in (-1)^x.
    """

    def __init__(self, context: Context, variable: Name, residue: Name, order: int) -> None:
        self.context, self.algebra, self.variable, self.residue = context, context.algebra, variable, residue
        self.scale = Scale(context, variable)
        self.scale.phases.add(residue.name)
        self.arithmetic = Arithmetic(self.scale, order)
        self.known: dict[Term, Expansion] = {variable: Expansion(((iterated_log(0), ONE),))}
        self.unknowns: dict[tuple[str, Term], Name] = {}

    def expand(self, term: Term) -> Expansion:
        if term not in self.known:
            self.context.search.spend(0.1)
            self.known[term] = self._expanded(term)
        return self.known[term]

    def sign(self, term: Term) -> int:
        return self.arithmetic.sign(self.expand(term))

    def grows(self, term: Term) -> bool:
        """Whether it tends to +oo."""
        value = self.arithmetic.leading(self.expand(term))
        return bool(value.size) and self.scale.trend(value.size or UNIT) > 0 and self.sign(term) > 0

    def main_terms(self, value: Expansion) -> Term:
        pieces = [(self.algebra.term(c), m, c == 1) for m, c in value.pieces]
        term = self.scale.term
        return total(c if m == UNIT else term(m) if is_one else c * term(m) for c, m, is_one in pieces)

    def unknown(self, name: str, meaning: Term) -> Name:
        """A new name, the same one for the same meaning."""
        if (name, meaning) not in self.unknowns:
            self.unknowns[name, meaning] = new = self.context.fresh(name, meaning)
            self.context.search.reserved.add(new.name)
        return self.unknowns[name, meaning]

    def _phase(self, meaning: Term) -> Ratio:
        name = self.unknown("phi", meaning)
        self.scale.phases.add(name.name)
        return self.algebra.ratio(name)

    def is_integer(self, term: Term) -> bool:
        return bool(self.context.prove(Property(term, "integer"), Tier.QUICK))

    def binder(self, term: Binder) -> Expansion:
        raise GiveUp

    def _expanded(self, term: Term) -> Expansion:
        if isinstance(term, Binder):
            return self.binder(term)
        if self.variable.name not in term.names:
            return constant(self.algebra.reduced(self.context.ratio(term)))
        if other := _in_other_words(term):
            return self.expand(other)
        expand, arithmetic = self.expand, self.arithmetic
        match term:
            case Apply("+", (left, right)):
                return arithmetic.add(expand(left), expand(right))
            case Apply("-", (left, right)):
                return arithmetic.add(expand(left), -expand(right))
            case Apply("neg", (inner,)):
                return -expand(inner)
            case Apply("*", (left, right)):
                return arithmetic.multiply(expand(left), expand(right))
            case Apply("/", (left, right)):
                return arithmetic.multiply(expand(left), arithmetic.power(expand(right), -1))
            case Apply("exp", (inner,)):
                return arithmetic.exp(expand(inner))
            case Apply("log", (inner,)):
                return arithmetic.log(expand(inner))
            case Apply("^", (base, exponent)):
                return self._power(base, exponent)
            case Apply("binomial", (top, count)):
                return self._binomial(top, count)
            case Apply("delta", (left, right)):
                return constant(int(not self.sign(left - right)))
            case Apply("abs" | "sin" | "atan" | "floor" | "factorial" as op, (inner,)):
                result: Expansion = getattr(self, f"_{op}")(inner)
                return result
        raise GiveUp

    def _power(self, base: Term, exponent: Term) -> Expansion:
        count = rational_value(exponent)
        if count is not None and count.denominator == 1 and abs(count) <= _MAX_INTEGER_POWER:
            return self.arithmetic.power(self.expand(base), int(count))
        sign = self.sign(base)
        if sign > 0:
            return self.expand(apply("exp", exponent * apply("log", base)))
        if sign == 0 and self.sign(exponent) >= 0:
            return constant(1 - self.sign(exponent))
        if sign == 0 or not self.is_integer(exponent):
            raise GiveUp
        # A polynomial with integer values is periodic modulo 2.
        value, name = self.context.ratio(exponent), self.variable.name
        atoms = [self.algebra.atoms[index].term for index in value.generators]
        if value.bottom != 1 or any(name in atom.names and atom != self.variable for atom in atoms):
            raise GiveUp
        periodic = self.algebra.ratio(substitute(self.algebra.term(value), {name: self.residue}))
        parity = powers.power(self.algebra, -ONE, periodic)
        return self.arithmetic.multiply(constant(parity), self.expand((-base) ** exponent))

    def _abs(self, inner: Term) -> Expansion:
        value = self.expand(inner)
        if not value.pieces:
            return value
        (monomial, coefficient), *rest = value.pieces
        if self.scale.phases_in(coefficient) and len(self.algebra.sign(coefficient)) > 1:
            first = monomial, powers.absolute(self.algebra, coefficient)
            return Expansion((first,), Expansion(tuple(rest), value.error).size)
        return value if self.sign(inner) >= 0 else -value

    def _sin(self, inner: Term) -> Expansion:
        large, angle, small = self.arithmetic.parts(self.expand(inner))
        match large.pieces:
            case ((monomial, speed),) if (
                monomial == iterated_log(0)
                and (speed / self.algebra.ratio(PI)).constant is not None
                and self.is_integer(self.variable)
            ):
                angle += speed * self.algebra.ratio(self.residue)
            case (_, *_):
                angle += self._phase(self.main_terms(large))
        cosine, sine = trigonometry.turn(self.algebra, angle)
        return self.arithmetic.taylor(small, lambda j: (sine, cosine, -sine, -cosine)[j % 4] / factorial(j))

    def _atan(self, inner: Term) -> Expansion:
        value = self.expand(inner)
        if value.size and self.scale.trend(value.size) > 0 and self.grows(apply("abs", inner)):
            return self.expand(self.sign(inner) * PI / 2 - apply("atan", 1 / inner))
        large, middle, small = self.arithmetic.parts(value)
        if large.pieces:
            raise GiveUp
        arithmetic = self.arithmetic
        below = arithmetic.add(constant(1), arithmetic.multiply(constant(middle), value))
        turned = arithmetic.multiply(small, arithmetic.power(below, -1))
        rest = arithmetic.taylor(turned, lambda j: j % 2 and Fraction((-1) ** (j // 2), j))
        return arithmetic.add(constant(trigonometry.FUNCTIONS["atan"](self.algebra, middle)), rest)

    def _floor(self, inner: Term) -> Expansion:
        value = self.expand(inner)
        if self.is_integer(inner):
            return value
        if not value.size or self.scale.trend(value.size) <= 0:
            middle = self.arithmetic.parts(value)[1]
            if not self.scale.phases_in(middle):
                whole = discrete.floor(self.algebra, middle)
                below = self.arithmetic.sign(self.arithmetic.add(value, constant(-whole))) < 0
                return constant(whole - int(below))
        _, sine = trigonometry.turn(self.algebra, self._phase(apply("floor", inner)))
        return self.arithmetic.add(value, constant(-(sine + 1) / 2))

    def _factorial(self, inner: Term) -> Expansion:
        if self.grows(inner):
            # Stirling's series: the error is of the size of the first term left out.
            count = self.arithmetic.order // 2
            terms = [(inner + Fraction(1, 2)) * apply("log", inner) - inner + apply("log", 2 * PI) / 2]
            for j in range(2, 2 * count + 1, 2):
                terms.append(fraction(fmpq.bernoulli(j)) / (j * (j - 1)) / inner ** (j - 1))
            error = Expansion((), self.expand(inner ** (-2 * count - 1)).size)
            return self.arithmetic.exp(self.arithmetic.add(self.expand(total(terms)), error))
        large, middle, small = self.arithmetic.parts(self.expand(inner))
        if large.pieces or self.scale.phases_in(middle) or self.scale.sign(middle + 1) <= 0:
            raise GiveUp
        return Expansion(((UNIT, discrete.factorial(self.algebra, middle)),), small.size)

    def _binomial(self, top: Term, count: Term) -> Expansion:
        self.expand(top)
        if not self.is_integer(count):
            raise GiveUp
        if self.sign(count) < 0:
            return constant(0)
        few = rational_value(count)
        if few is not None and few <= _MAX_WRITTEN_OUT:
            return self.expand(product(top - j for j in range(int(few))) / number(factorial(int(few))))
        above, *below = (apply("factorial", part) for part in (top, count, top - count))
        return self.expand(above / product(below))
