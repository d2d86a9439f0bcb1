"""The methods, in the order in which they are tried. To add one, write its file and list it here."""

from __future__ import annotations

from inspect import getdoc

from verify.prove.effort import Tier
from verify.prove.fast.context import Method
from verify.prove.fast.eigenvalue_means import eigenvalue_means
from verify.prove.fast.limits.comparison import limits
from verify.prove.fast.limits.sequences import falling_to_limit
from verify.prove.fast.matrix_theorems import continuant, known_spectra
from verify.prove.fast.minors import small_matrices
from verify.prove.fast.numbers.calculus import growth_from_limit
from verify.prove.fast.numbers.cases import every_value, fractional_parts
from verify.prove.fast.numbers.relations import (
    algebra,
    by_witness,
    coefficient_signs,
    longer_real_arithmetic,
    real_arithmetic,
    weighted_means,
)
from verify.prove.fast.sums.binomial_sums import binomial_bounds, binomial_cases, binomial_sums
from verify.prove.fast.sums.finite_sums import closed_sums
from verify.prove.fast.sums.series_sums import split_series, termwise
from verify.prove.fast.sums.sum_bounds import cauchy_schwarz, sum_bounds

METHODS = (
    Method(limits, Tier.DEEP, shows_existence=True),
    Method(eigenvalue_means, Tier.DEEP, shows_existence=True),
    Method(algebra, Tier.QUICK),
    Method(coefficient_signs, Tier.QUICK),
    Method(binomial_sums, Tier.STANDARD),
    Method(closed_sums, Tier.STANDARD),
    Method(real_arithmetic, Tier.STANDARD),
    Method(small_matrices, Tier.STANDARD),
    Method(known_spectra, Tier.STANDARD),
    Method(continuant, Tier.DEEP),
    Method(binomial_cases, Tier.STANDARD),
    Method(split_series, Tier.DEEP),
    Method(termwise, Tier.DEEP),
    Method(cauchy_schwarz, Tier.DEEP),
    Method(binomial_bounds, Tier.DEEP),
    Method(sum_bounds, Tier.DEEP),
    Method(falling_to_limit, Tier.DEEP),
    Method(fractional_parts, Tier.DEEP),
    Method(every_value, Tier.DEEP),
    Method(weighted_means, Tier.DEEP),
    Method(by_witness, Tier.DEEP),
    Method(growth_from_limit, Tier.DEEP),
    Method(longer_real_arithmetic, Tier.DEEP),
)


def method_notes() -> list[tuple[str, str]]:
    """Each method's name, and the theorem that makes it sound."""
    return [(m.run.__name__.replace("_", " "), " ".join((getdoc(m.run) or "").split())) for m in METHODS]
