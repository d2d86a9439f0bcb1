"""Closed forms of products of linear factors and powers."""

from __future__ import annotations

from verify.language.shapes import tidy
from verify.language.substitution import substitute
from verify.language.tree import ZERO, Binder, Relation, Term, apply, product
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.numbers.normal.signs import side
from verify.prove.fast.sums.summands import Index
from verify.prove.ratios import Ratio


def closed_product(whole: Binder, context: Context) -> Term:
    """For a product that is defined. The product of k + b is a quotient of factorials where k + b > 0."""
    low, high = whole.args
    count = tidy(high - low + 1)
    if not context.prove(Relation(">=", count, ZERO), Tier.STANDARD):
        raise GiveUp
    inside, (k,), body = context.enter(whole)
    inside.vouch(body)
    algebra, found = inside.algebra, []
    index, rest = Index(algebra, k), algebra.reduced(inside.ratio(body))
    for factor, power in rest.factors[1]:
        curved = index.is_rational(factor) and factor.degree(index.generator) > 1
        if curved and (earlier := index.shifted(factor, -1), -power) in rest.factors[1]:
            last, first = (substitute(algebra.term(factor), {k.name: tidy(end)}) for end in (high, low - 1))
            if not inside.prove(Relation("!=", algebra.term(earlier), ZERO), Tier.STANDARD):
                raise GiveUp
            found.append((last / first) ** power)
            rest /= (factor / earlier) ** power
    for factor, power in rest.factors[1]:
        if not index.varying(factor):
            continue
        atom = algebra.atoms[factor.generators[0]]
        if atom.op == "exp" and factor == Ratio.generator(factor.generators[0]):
            piece = apply("exp", Binder("sum", (k.name,), algebra.term(atom.args[0]), whole.args))
        else:
            start, slope = index.line(factor)
            if 0 in algebra.sign(slope):
                raise GiveUp
            direction = side(algebra.sign(factor / slope)) or 1
            factor, b = factor / slope * direction, algebra.term(start / slope)
            top, bottom = (high + b, low + b - 1) if direction > 0 else (-low - b, -high - b - 1)
            piece = apply("factorial", tidy(top)) / apply("factorial", tidy(bottom))
        found.append(piece if power == 1 else piece**power)
        rest /= factor**power
    closed = product([algebra.term(rest) ** count] * (rest != 1) + found)
    with context.limited(Tier.STANDARD):
        if index.varying(rest) or not context.is_defined(closed):
            raise GiveUp
    return closed
