"""The methods, in the order in which they are tried. To add one, write its file and list it here."""

from __future__ import annotations

from inspect import getdoc

from verify.prove.effort import Tier
from verify.prove.fast.context import Method
from verify.prove.fast.limits.comparison import limits
from verify.prove.fast.limits.sequences import falling_to_limit
from verify.prove.fast.matrices.eigenvalue_means import eigenvalue_means
from verify.prove.fast.matrices.eigenvalues import each_eigenvalue
from verify.prove.fast.matrices.equals import equal_entries, substitution
from verify.prove.fast.matrices.equations import inverse_by_product, matrix_numbers, solved_system, words
from verify.prove.fast.matrices.minors import small_matrices
from verify.prove.fast.matrices.norms import equal_arguments, signs_of_measures, trusted_rules
from verify.prove.fast.matrices.properties import (
    defining_equation,
    definite,
    invertible,
    known_property,
    real_eigenvalues,
)
from verify.prove.fast.matrices.semidefinite import matrix_squares, semidefinite_gap
from verify.prove.fast.matrices.similarity import equal_spectra
from verify.prove.fast.matrices.structured import continuant, row_sums, triangular_spectrum
from verify.prove.fast.matrices.unequal import unequal_matrices
from verify.prove.fast.numbers.calculus import growth_from_limit
from verify.prove.fast.numbers.cases import every_value, fractional_parts
from verify.prove.fast.numbers.chains import transitivity
from verify.prove.fast.numbers.relations import (
    algebra,
    by_witness,
    coefficient_signs,
    longer_real_arithmetic,
    real_arithmetic,
    weighted_means,
)
from verify.prove.fast.sums.binomial_sums import binomial_bounds, binomial_cases, binomial_sums
from verify.prove.fast.sums.entry_regions import entries, regions
from verify.prove.fast.sums.finite_sums import closed_sums
from verify.prove.fast.sums.series_sums import split_series, termwise
from verify.prove.fast.sums.sum_bounds import cauchy_schwarz, sum_bounds

METHODS = (
    Method(limits, Tier.DEEP, shows_existence=True),
    Method(eigenvalue_means, Tier.DEEP, shows_existence=True),
    Method(inverse_by_product, Tier.STANDARD, shows_existence=True),
    Method(algebra, Tier.QUICK),
    Method(coefficient_signs, Tier.QUICK),
    Method(transitivity, Tier.QUICK),
    Method(words, Tier.QUICK),
    Method(known_property, Tier.QUICK),
    Method(defining_equation, Tier.QUICK),
    Method(invertible, Tier.STANDARD),
    Method(matrix_squares, Tier.STANDARD),
    Method(definite, Tier.STANDARD),
    Method(solved_system, Tier.STANDARD),
    Method(signs_of_measures, Tier.STANDARD),
    Method(real_eigenvalues, Tier.STANDARD),
    Method(substitution, Tier.STANDARD),
    Method(equal_spectra, Tier.STANDARD),
    Method(triangular_spectrum, Tier.STANDARD),
    Method(binomial_sums, Tier.STANDARD),
    Method(equal_entries, Tier.STANDARD),
    Method(regions, Tier.STANDARD),
    Method(entries, Tier.STANDARD),
    Method(matrix_numbers, Tier.STANDARD),
    Method(closed_sums, Tier.STANDARD),
    Method(real_arithmetic, Tier.STANDARD),
    Method(small_matrices, Tier.STANDARD),
    Method(unequal_matrices, Tier.STANDARD),
    Method(binomial_cases, Tier.STANDARD),
    Method(split_series, Tier.DEEP),
    Method(termwise, Tier.DEEP),
    Method(cauchy_schwarz, Tier.DEEP),
    Method(binomial_bounds, Tier.DEEP),
    Method(sum_bounds, Tier.DEEP),
    Method(falling_to_limit, Tier.DEEP),
    Method(equal_arguments, Tier.STANDARD),
    Method(continuant, Tier.DEEP),
    Method(row_sums, Tier.STANDARD),
    Method(trusted_rules, Tier.DEEP),
    Method(semidefinite_gap, Tier.DEEP),
    Method(each_eigenvalue, Tier.DEEP),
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
