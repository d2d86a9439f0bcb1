"""The methods, in the order in which they are tried. To add one, write its file and list it here."""

from __future__ import annotations

from inspect import getdoc

from verify.prove.context import Method, Tier
from verify.prove.limits.comparison import limits
from verify.prove.limits.sequences import falling_to_limit
from verify.prove.minors import small_matrices
from verify.prove.numbers.calculus import concavity, constant_function, monotonicity
from verify.prove.numbers.cases import every_value, first_values, fractional_parts, remainders, sign_cases
from verify.prove.numbers.chains import transitivity
from verify.prove.numbers.changes_of_variable import (
    change_of_variable,
    homogenising,
    multiples_of_givens,
    tangent_lines,
)
from verify.prove.numbers.identities import algebra
from verify.prove.numbers.inequalities import coefficient_signs, longer_real_arithmetic, real_arithmetic
from verify.prove.numbers.polynomials import discriminant, ordered_variables, tangent_planes, weighted_means
from verify.prove.numbers.rearranging import (
    by_inequalities,
    equal_angles,
    exponentials,
    factor_signs,
    logarithms,
    powers_of_sides,
)
from verify.prove.numbers.subdivision import cut_range, subdivision
from verify.prove.sums.binomial_sums import binomial_cases, binomial_sums
from verify.prove.sums.classical import binomial_bounds, cauchy_schwarz
from verify.prove.sums.entry_regions import entries, regions
from verify.prove.sums.induction import induction
from verify.prove.sums.sum_bounds import signs_of_sums, sum_bounds
from verify.prove.sums.termwise import split_ranges, termwise, zero_powers

METHODS = (
    Method(limits, Tier.DEEP, shows_existence=True),
    Method(algebra, Tier.QUICK),
    Method(coefficient_signs, Tier.QUICK),
    Method(transitivity, Tier.QUICK),
    Method(binomial_sums, Tier.STANDARD),
    Method(regions, Tier.STANDARD),
    Method(entries, Tier.STANDARD),
    Method(real_arithmetic, Tier.STANDARD),
    Method(small_matrices, Tier.STANDARD),
    Method(signs_of_sums, Tier.STANDARD),
    Method(binomial_cases, Tier.STANDARD),
    Method(split_ranges, Tier.DEEP),
    Method(zero_powers, Tier.DEEP),
    Method(termwise, Tier.DEEP),
    Method(cauchy_schwarz, Tier.DEEP),
    Method(binomial_bounds, Tier.DEEP),
    Method(induction, Tier.DEEP),
    Method(sum_bounds, Tier.DEEP),
    Method(falling_to_limit, Tier.DEEP),
    Method(remainders, Tier.DEEP),
    Method(fractional_parts, Tier.DEEP),
    Method(every_value, Tier.DEEP),
    Method(sign_cases, Tier.DEEP),
    Method(equal_angles, Tier.DEEP),
    Method(constant_function, Tier.DEEP),
    Method(subdivision, Tier.DEEP),
    Method(factor_signs, Tier.DEEP),
    Method(logarithms, Tier.DEEP),
    Method(exponentials, Tier.DEEP),
    Method(ordered_variables, Tier.DEEP),
    Method(weighted_means, Tier.DEEP),
    Method(tangent_lines, Tier.DEEP),
    Method(tangent_planes, Tier.DEEP),
    Method(homogenising, Tier.DEEP),
    Method(multiples_of_givens, Tier.DEEP),
    Method(discriminant, Tier.DEEP),
    Method(powers_of_sides, Tier.DEEP),
    Method(change_of_variable, Tier.DEEP),
    Method(monotonicity, Tier.DEEP),
    Method(concavity, Tier.DEEP),
    Method(first_values, Tier.DEEP),
    Method(cut_range, Tier.DEEP),
    Method(longer_real_arithmetic, Tier.DEEP),
    Method(by_inequalities, Tier.DEEP),
)


def method_notes() -> list[tuple[str, str]]:
    """Each method's name, and the theorem that makes it sound."""
    return [(m.run.__name__.replace("_", " "), " ".join((getdoc(m.run) or "").split())) for m in METHODS]
