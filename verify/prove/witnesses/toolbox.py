"""The finders of witnesses in the order in which they are tried, and the laws of atoms. List a new one here."""

from __future__ import annotations

from verify.prove.context import Tier
from verify.prove.witnesses import elementary, elimination, piecewise, sketches, transitivity
from verify.prove.witnesses.convergence import (
    averaging,
    carrying,
    class_instances,
    dominance,
    horizons,
    instantiating,
    mean_bounds,
    moments,
    performance,
    quantifying,
    random_indices,
)
from verify.prove.witnesses.entries import (
    comparing_sums,
    entry_signs,
    entrywise_proofs,
    estimating_sums,
    index_bounds,
    inducting,
    small_matrices,
)
from verify.prove.witnesses.functions import (
    addition,
    analysing,
    enclosing,
    function_bounds,
    function_laws,
    rearranged,
    textbook,
)
from verify.prove.witnesses.matrix_algebra import (
    complements,
    definiteness,
    invertibility,
    inverting,
    power_laws,
    property_routes,
    rule_completion,
    square_sums,
    triangle_laws,
    vanishing,
)
from verify.prove.witnesses.positivity import bounded_factors, nonlinear
from verify.prove.witnesses.proving import Toolbox
from verify.prove.witnesses.spectra import (
    determinant_laws,
    each_eigenvalue,
    equal_spectra,
    formula_spectra,
    measure_laws,
    measure_signs,
    neumann_sums,
    norm_estimates,
    opening,
)
from verify.prove.witnesses.tending import limit_goals

TOOLBOX = Toolbox(
    by_spelling=transitivity.by_chain,
    finders=(
        (Tier.QUICK, elementary.by_inspection),
        (Tier.QUICK, quantifying.by_generalising),
        (Tier.QUICK, class_instances.by_class),
        (Tier.QUICK, index_bounds.by_known_bounds),
        (Tier.QUICK, elementary.by_parts),
        (Tier.DEEP, horizons.by_rate),
        (Tier.STANDARD, dominance.by_dominance),
        (Tier.QUICK, instantiating.by_instances),
        (Tier.QUICK, instantiating.by_recurrence),
        (Tier.DEEP, horizons.by_invariance),
        (Tier.QUICK, elementary.by_factors),
        (Tier.QUICK, elementary.like_known),
        (Tier.QUICK, elementary.integer_in_normal_form),
        (Tier.STANDARD, inverting.by_product),
        (Tier.QUICK, elementary.by_known_value),
        (Tier.STANDARD, mean_bounds.by_means),
        (Tier.STANDARD, entrywise_proofs.before_algebra),
        (Tier.DEEP, inducting.on_small_powers),
        (Tier.QUICK, enclosing.of_constants),
        (Tier.STANDARD, bounded_factors.by_bounded_factors),
        (Tier.QUICK, elementary.by_normal_form),
        (Tier.STANDARD, performance.by_performance),
        (Tier.QUICK, elimination.by_elimination),
        (Tier.QUICK, textbook.by_written_form),
        (Tier.STANDARD, textbook.by_one_theorem),
        (Tier.QUICK, addition.by_addition_theorems),
        (Tier.QUICK, elementary.chain_of_spectra),
        # Limits, early: the finders below would take one for an unknown number
        (Tier.STANDARD, limit_goals.by_limits),
        # Matrices: properties, spectra and norms
        (Tier.QUICK, property_routes.by_definition),
        (Tier.QUICK, invertibility.by_structure),
        (Tier.QUICK, definiteness.by_structure),
        (Tier.QUICK, rule_completion.by_splitting_ones),
        (Tier.STANDARD, rule_completion.by_completion),
        (Tier.STANDARD, square_sums.by_squares),
        (Tier.QUICK, square_sums.by_inner_product),
        (Tier.STANDARD, square_sums.by_length),
        (Tier.STANDARD, invertibility.by_estimate),
        (Tier.STANDARD, complements.by_complement),
        (Tier.QUICK, neumann_sums.by_convergence),
        (Tier.DEEP, norm_estimates.by_ends_of_shift),
        (Tier.STANDARD, each_eigenvalue.by_spectral_theorem),
        (Tier.STANDARD, definiteness.by_spectrum),
        (Tier.STANDARD, measure_signs.by_signs),
        (Tier.STANDARD, opening.by_equal_matrices),
        (Tier.STANDARD, opening.by_opening_early),
        (Tier.STANDARD, norm_estimates.by_values),
        (Tier.STANDARD, equal_spectra.real_spectrum),
        (Tier.STANDARD, equal_spectra.by_similarity),
        # Entries and sums
        (Tier.STANDARD, entry_signs.by_operations),
        (Tier.STANDARD, small_matrices.by_writing_out),
        (Tier.STANDARD, entrywise_proofs.entrywise),
        (Tier.STANDARD, entrywise_proofs.by_working_out),
        (Tier.STANDARD, comparing_sums.by_terms),
        (Tier.STANDARD, carrying.by_known_sum),
        (Tier.DEEP, inducting.on_matrix_powers),
        (Tier.DEEP, analysing.by_steady_sign),
        (Tier.STANDARD, piecewise.by_cases),
        # Polynomial inequalities
        (Tier.STANDARD, nonlinear.by_positivity),
        (Tier.DEEP, nonlinear.by_both_bounds),
        # Inequalities of norms and eigenvalues
        (Tier.STANDARD, opening.by_opening),
        (Tier.DEEP, norm_estimates.by_values_in_full),
        (Tier.DEEP, formula_spectra.by_discs),
        (Tier.DEEP, formula_spectra.by_minors),
        (Tier.DEEP, norm_estimates.by_estimates),
        (Tier.DEEP, each_eigenvalue.by_means),
        (Tier.DEEP, vanishing.by_vanishing),
        # Functions and calculus
        (Tier.STANDARD, rearranged.by_rounding),
        (Tier.STANDARD, rearranged.equal_squares),
        (Tier.STANDARD, textbook.by_theorems),
        (Tier.DEEP, rearranged.equal_angles),
        (Tier.DEEP, analysing.by_calculus),
        (Tier.DEEP, textbook.by_known_functions),
        # Last
        (Tier.STANDARD, instantiating.by_further_instances),
        (Tier.DEEP, estimating_sums.by_telescoping_bound),
        (Tier.DEEP, inducting.by_induction),
        (Tier.DEEP, estimating_sums.by_cauchy_schwarz),
        (Tier.DEEP, nonlinear.by_longer_search),
        (Tier.DEEP, sketches.by_sketch),
    ),
    laws=(
        moments.of_mean,
        random_indices.over_index,
        random_indices.at_index,
        elementary.simpler_arguments,
        piecewise.known_case,
        # Matrices
        inverting.of_inverse,
        triangle_laws.of_mask,
        triangle_laws.diagonals_commute,
        triangle_laws.of_trace,
        power_laws.of_power,
        measure_laws.of_measure,
        determinant_laws.of_determinant,
        neumann_sums.of_series,
        # Entries and sums
        # Functions
        function_laws.of_function,
    ),
    bounds=(
        piecewise.bounds_by_size,
        moments.sign_of_mean,
        random_indices.on_definite_diagonal,
        # Matrices
        square_sums.bounds_of_form,
        definiteness.sign_on_diagonal,
        measure_signs.of_measure,
        measure_signs.of_radius,
        # Entries and sums
        entry_signs.sign_of_entry,
        comparing_sums.sign_of_sum,
        inducting.sign_of_product,
        # Functions
        function_bounds.of_function,
        # Sequences
        averaging.jensen,
        averaging.of_summed_norm,
    ),
    meanings=property_routes.EQUATIONS,
)
