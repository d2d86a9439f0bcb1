"""Closed forms of one finite sum over a range that is not empty.

Whatever proposes F, it is accepted only when F(k) - F(k - 1) is proved equal to the summand on the whole
range.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from verify.language.input_limits import rational_value
from verify.language.shapes import tidy
from verify.language.substitution import substitute
from verify.language.tree import ONE, PI, ZERO, Apply, Binder, Name, Relation, Term, apply, total
from verify.prove.context import Context, Tier
from verify.prove.numbers.branches import is_linear, nonnegative
from verify.prove.numbers.normal import ratios
from verify.prove.numbers.normal.powers import exponential
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.proof import GiveUp
from verify.prove.sums.gosper import certificate
from verify.prove.sums.summands import Index

_MAX_WAVES = 32
_MAX_COPIES = 6


@dataclass(frozen=True)
class Summand:
    """`body` for `index` from `low` to `high`; `inside` is the context with the index in that range."""

    body: Term
    index: Name
    low: Term
    high: Term
    inside: Context

    def at(self, term: Term, value: Term) -> Term:
        return substitute(term, {self.index.name: tidy(value)})

    def parts(self) -> dict[Ratio, Ratio]:
        """The summand as a sum of polynomials in the index (the values), each times another factor (its
        key)."""
        algebra = self.inside.algebra
        value = algebra.reduced(self.inside.ratio(self.body))
        varying = {i for i in value.generators if self.index.name in algebra.atoms[i].term.names}
        below = ratios.ONE
        for factor, power in value.bottom.factors[1]:
            below *= factor**power if varying & {*factor.generators} else 1
        found: dict[Ratio, Ratio] = {}
        for coefficient, monomial in value.monomials():
            key, rest = ratios.ONE / below, below / value.bottom * coefficient
            for generator, power in monomial.items():
                if generator in varying and algebra.atoms[generator].term != self.index:
                    key *= Ratio.generator(generator) ** power
                else:
                    rest *= Ratio.generator(generator) ** power
            found[key] = found.get(key, ratios.ZERO) + rest
        return found

    @property
    def generator(self) -> int:
        return Index(self.inside.algebra, self.index).generator


def closed_form(summand: Summand) -> Term | None:
    for propose in PROPOSERS:
        try:
            for total_to in propose(summand):
                step = total_to - summand.at(total_to, summand.index - 1)
                if summand.inside.prove(Relation("==", step, summand.body), Tier.STANDARD):
                    return summand.at(total_to, summand.high) - summand.at(total_to, summand.low - 1)
                if propose in (_hypergeometric, _shifted_copies) and (
                    closed := _from_second(summand, total_to)
                ):
                    return closed
        except GiveUp:
            continue
    return None


def _from_second(summand: Summand, total_to: Term) -> Term | None:
    """With the first term set apart, for an F that is undefined before it."""
    step = total_to - summand.at(total_to, summand.index - 1)
    closed = summand.at(total_to, summand.high) + summand.at(summand.body - total_to, summand.low)
    later = summand.inside.assume(Relation(">=", summand.index, tidy(summand.low + 1)))
    with later.limited(Tier.STANDARD):
        return (
            closed
            if later.prove(Relation("==", step, summand.body)) and summand.inside.is_defined(closed)
            else None
        )


def by_linearity(summand: Summand) -> Term:
    """The sum with constant factors taken out, so that equal sums look alike."""
    algebra, pieces = summand.inside.algebra, []
    for key, polynomial in summand.parts().items():
        for power, coefficient in enumerate(polynomial.coefficients(summand.generator)):
            if coefficient:
                body = algebra.term(key * Ratio.generator(summand.generator) ** power)
                piece = Summand(body, summand.index, summand.low, summand.high, summand.inside)
                left = Binder("sum", (summand.index.name,), body, (summand.low, summand.high))
                closed = closed_form(piece) if body != summand.body else None
                weight = coefficient / polynomial.bottom
                pieces.append((closed or left) if weight == 1 else algebra.term(weight) * (closed or left))
    return total(pieces)


def _geometric(summand: Summand) -> Iterator[Term]:
    """For polynomials times powers r^k: F is a polynomial times the same power, found term by term."""
    algebra, generator, pieces = summand.inside.algebra, summand.generator, []
    index = Ratio.generator(generator)
    for key, rest in summand.parts().items():
        rate, found = _rate(key, summand), ratios.ZERO
        while rest:
            degree, lead = rest.degree(generator), rest.coefficients(generator)[-1] / rest.bottom
            trial = lead * index**degree * (index / (degree + 1) if rate == 1 else ratios.ONE / (rate - 1))
            found, rest = found + trial, rest - trial * rate + trial.rewritten(generator, 1, index - 1)
        pieces.append(algebra.term(found) * summand.at(algebra.term(key), summand.index + 1))
    yield total(pieces)


def _rate(key: Ratio, summand: Summand) -> Ratio:
    """key(k + 1)/key(k), where that does not depend on k."""
    algebra, rate = summand.inside.algebra, ratios.ONE
    for factor, power in key.factors[1]:
        atom = algebra.atoms[factor.generators[0]]
        if factor != Ratio.generator(factor.generators[0]) or atom.op not in ("exp", "power"):
            raise GiveUp
        exponent = atom.args[-1]
        slope = exponent.rewritten(summand.generator, 1, Ratio.generator(summand.generator) + 1) - exponent
        if atom.op == "power" and slope != 1:
            raise GiveUp
        rate *= (exponential(algebra, slope) if atom.op == "exp" else atom.args[0]) ** power
    if summand.index.name in algebra.term(rate).names:
        raise GiveUp
    return rate


def waves(term: Term, index: Name) -> list[tuple[Term, Term]]:
    """A polynomial in sines and cosines as a sum of amplitude*cos(angle)."""
    match term:
        case _ if index.name not in term.names:
            return [(term, ZERO)]
        case Apply("cos" | "sin" as op, (angle,)):
            return [(ONE, angle if op == "cos" else angle - PI / 2)]
        case Apply("+" | "-" as op, (left, right)):
            return waves(left, index) + waves(right if op == "+" else -right, index)
        case Apply("neg", (inner,)):
            return [(-amplitude, angle) for amplitude, angle in waves(inner, index)]
        case Apply("/", (top, bottom)) if index.name not in bottom.names:
            return [(amplitude / bottom, angle) for amplitude, angle in waves(top, index)]
        case Apply("^", (base, exponent)) if rational_value(exponent) in (2, 3, 4):
            return waves(base * (base if exponent == tidy(ONE + 1) else base ** tidy(exponent - 1)), index)
        case Apply("*", (left, right)):
            pairs = [(a, x, b, y) for a, x in waves(left, index) for b, y in waves(right, index)]
            if len(pairs) <= _MAX_WAVES:
                return [
                    wave
                    for a, x, b, y in pairs
                    for wave in (
                        [(a * b, x + y)] if ZERO in (x, y) else [(a * b / 2, x + y), (a * b / 2, x - y)]
                    )
                ]
    raise GiveUp


def _trigonometric(summand: Summand) -> Iterator[Term]:
    """The sum of cos(a*k + b) is sin(a*k + a/2 + b)/(2*sin(a/2))."""
    inside, pieces = summand.inside, []
    for amplitude, angle in waves(summand.body, summand.index):
        slope = inside.simplify(summand.at(angle, summand.index + 1) - angle)
        if slope == ZERO:
            pieces.append(amplitude * apply("cos", angle) * summand.index)
            continue
        for factor, _ in inside.ratio(slope).factors[1]:
            if is_linear(gap := inside.algebra.term(factor), inside) and summand.index.name not in gap.names:
                for direction in (gap, -gap):
                    nonnegative(direction, inside)  # splits off the case of slope 0
        pieces.append(amplitude * apply("sin", angle + slope / 2) / (2 * apply("sin", slope / 2)))
    yield total(pieces)


def _hypergeometric(summand: Summand) -> Iterator[Term]:
    """Gosper's algorithm, for rational functions times powers, factorials and binomial coefficients."""
    algebra, found = summand.inside.algebra, ratios.ZERO
    index = Index(algebra, summand.index)
    for part in index.parts(algebra.reduced(summand.inside.ratio(summand.body))):
        if not (answer := certificate(index, index.growth(part.atoms), part.rational)):
            return
        found += (answer[0] + part.rational) * part.kernel
    yield algebra.term(found)


def _shifted_copies(summand: Summand) -> Iterator[Term]:
    """For a summand such as log(k + 1) - log(k), which holds the same function at neighbouring places."""
    later = summand.inside.assume(Relation(">=", summand.index, tidy(summand.low + 1)))
    algebra, found = later.algebra, ratios.ZERO
    index, rest = Index(algebra, summand.index), algebra.reduced(later.ratio(summand.body))
    for root in index.varying(rest.bottom):
        if algebra.relations.get(root, (0,))[0] == 2:
            conjugate = rest.bottom.rewritten(root, 1, -Ratio.generator(root))
            rest = algebra.reduced(rest.top * conjugate) / algebra.reduced(rest.bottom * conjugate)
    present = {*rest.generators, index.generator}
    for _ in range(_MAX_COPIES):
        parts = index.parts(rest)
        for part in parts if len(parts) > 1 else ():
            value = part.rational * part.kernel
            earlier = summand.at(algebra.term(value), summand.index - 1)
            with later.limited(Tier.QUICK):
                defined = part.atoms and later.is_defined(earlier)
            if defined:
                before = algebra.reduced(later.ratio(earlier))
                if {*before.generators} <= present and index.varying(before) != index.varying(value):
                    found, rest = found + value, rest - value + before
                    break
        else:
            return
        if not rest:
            yield algebra.term(found)
            return


PROPOSERS: list[Callable[[Summand], Iterator[Term]]] = [
    _geometric,
    _trigonometric,
    _hypergeometric,
    _shifted_copies,
]
