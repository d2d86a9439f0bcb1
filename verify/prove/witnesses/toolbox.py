"""The finders of witnesses in the order in which they are tried, and the laws of atoms. List a new one here."""

from __future__ import annotations

from verify.prove.context import Tier
from verify.prove.witnesses import elementary, elimination, function_laws, inverting, piecewise, sketches
from verify.prove.witnesses.proving import Toolbox

TOOLBOX = Toolbox(
    finders=(
        (Tier.QUICK, elementary.by_inspection),
        (Tier.QUICK, elementary.by_parts),
        (Tier.QUICK, elementary.like_known),
        (Tier.QUICK, elementary.integer_in_normal_form),
        (Tier.STANDARD, inverting.by_product),
        (Tier.QUICK, elementary.by_normal_form),
        (Tier.QUICK, elimination.by_elimination),
        (Tier.QUICK, elementary.chain_of_spectra),
        # Matrices: properties, spectra and norms
        # Entries and sums
        (Tier.STANDARD, piecewise.by_cases),
        # Polynomial inequalities
        # Functions and calculus
        # Limits
        # Last
        (Tier.DEEP, sketches.by_sketch),
    ),
    laws=(
        elementary.simpler_arguments,
        piecewise.known_case,
        inverting.cancelling,
        # Matrices
        # Entries and sums
        # Functions
    ),
    bounds=(
        # Matrices
        # Entries and sums
        # Functions
        function_laws.bounds_of_pi,
    ),
)
