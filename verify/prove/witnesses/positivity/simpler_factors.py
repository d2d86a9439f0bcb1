"""A product of long polynomials in one name each: each is at least a binomial that touches it at 1."""

from __future__ import annotations

from verify.language.tree import Relation, Term
from verify.prove.numbers.normal.ratios import GENERATORS, ONE, Ratio, fraction
from verify.prove.proof import GiveUp
from verify.prove.witnesses.positivity.regions_of_names import Region
from verify.prove.witnesses.signed_forms import NOTHING, Form, constant, gap


def by_simpler_factors(region: Region, larger: Term, smaller: Term, strictly: bool) -> Form:
    """The binomials have the degree of the other side, as Hölder's inequality would have them."""
    ground = region.ground
    whole, other = ground.speller.number(larger), ground.speller.number(smaller)
    scale, factors = whole.factors
    degree = int(other.num.total_degree())
    if scale <= 0 or len(factors) < 2 or any(len(f.generators) > 1 or power != 1 for f, power in factors):
        raise GiveUp
    if not 0 < degree < min(factor.num.total_degree() for factor, _ in factors):
        raise GiveUp
    # The product so far is `bound` plus `excess`.
    bound, of_bound, excess = ONE * scale, constant(scale), NOTHING
    for factor, _ in factors:
        [generator], ones = factor.generators, [1] * GENERATORS
        slope = fraction(factor.num.derivative(generator)(*ones)) / degree
        lower = (Ratio.generator(generator) ** degree - 1) * slope + fraction(factor.num(*ones))
        of_lower = region.positive(lower, False)
        fact = Relation(">=", ground.term(factor), ground.term(lower))
        above = gap(ground.by_form(fact, region.positive(factor - lower, False)))
        excess = excess * (of_lower + above) + of_bound * above
        bound, of_bound = bound * lower, of_bound * of_lower
    fact = Relation(">" if strictly else ">=", ground.term(bound), smaller)
    if line := ground.prove(fact, work=ground.quest.work / 2):
        return excess + gap(line)
    return excess + region.positive(bound - other, strictly)
