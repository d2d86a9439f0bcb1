"""AM-GM: each term that may be negative is outweighed by positive terms whose exponents have its own as a mean."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, lcm

from verify.kernel.normal_form import MAX_POWER
from verify.kernel.premises import Line
from verify.kernel.theorems import RULES
from verify.language.tree import Term, number
from verify.prove.multipliers.means import Powers, means_of
from verify.prove.numbers.normal.ratios import Ratio, fraction
from verify.prove.witnesses.positivity.systems import System
from verify.prove.witnesses.signed_forms import NOTHING, constant


def by_means(system: System) -> Line | None:
    ground = system.ground
    polynomial = {tuple(map(int, powers[:-1])): fraction(value) for powers, value in system.goal.terms()}
    nonnegative = [-1 not in ground.sign(Ratio.generator(g)).signs for g in system.generators]
    if not (means := means_of(polynomial, nonnegative, ground.spend)):
        return None

    def monomial(powers: Powers) -> Ratio:
        return system.lifted(system.ring.term(exp_vec=(*powers, 0)))

    rest, form = system.lifted(system.goal), NOTHING
    for middle, parts in means.items():
        weights = parts.values()
        unit = Fraction(gcd(*(w.numerator for w in weights)), lcm(*(w.denominator for w in weights)))
        if (name := f"am-gm-{len(weights)}") not in RULES or sum(weights) / unit > MAX_POWER:
            return None
        centre = monomial(middle) * (1 if polynomial[middle] < 0 else -1)
        values: dict[str, Term] = {"g": ground.term(centre)}
        for place, (powers, weight) in enumerate(parts.items(), 1):
            values |= {f"x{place}": ground.term(monomial(powers)), f"w{place}": number(weight / unit)}
        excess, excess_form = system.spelled(ground.theorem(name, **values))
        rest, form = rest - excess * unit, form + constant(unit) * excess_form
    return system.concluded(form + ground.sign(rest))
